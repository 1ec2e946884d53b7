"""Times scikit-learn's LabelSpreading on a given graph.

Arguments: an EdgeFile, and a file whose first line has every node's label and whose others each have one draw of known labels, with -1
for none. Prints the mean share that is right and the median milliseconds: first when it is run until it converges, then at its default
of 30 iterations. Needs Debian's python3-sklearn.
"""

import statistics
import sys
import time
import warnings

import numpy
from sklearn.exceptions import ConvergenceWarning
from sklearn.semi_supervised import LabelSpreading

from edge_file import read_adjacency

warnings.simplefilter("ignore", ConvergenceWarning)
truth, *draws = numpy.loadtxt(sys.argv[2], dtype=int)
graph = read_adjacency(sys.argv[1], len(truth))

for most_iterations in (10_000, 30):
    right, millis = [], []
    for known in draws:
        start = time.perf_counter()
        model = LabelSpreading(kernel=lambda _x, _y: graph, alpha=0.95, max_iter=most_iterations)
        found = model.fit(numpy.zeros((len(truth), 1)), known).transduction_
        millis.append(1000 * (time.perf_counter() - start))
        right.append((found == truth)[known < 0].mean())
    print(statistics.mean(right))
    print(statistics.median(millis))
