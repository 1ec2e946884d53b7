"""Times scikit-learn's SpectralClustering on a given graph, at its defaults.

Arguments: an EdgeFile, a file with a line of the nodes' classes and a line of Spectral's parts, and the number of runs. Prints the
normalized mutual information of Spectral's parts, then of its own, and its median milliseconds.
"""

import statistics
import sys
import time

import numpy
from sklearn.cluster import SpectralClustering
from sklearn.metrics import normalized_mutual_info_score

from edge_file import read_adjacency

classes, parts = numpy.loadtxt(sys.argv[2], dtype=int)
graph = read_adjacency(sys.argv[1], len(classes))
if graph.nnz > len(classes) ** 2 / 2:
    graph = graph.toarray()

millis = []
for seed in range(int(sys.argv[3])):
    start = time.perf_counter()
    found = SpectralClustering(len(set(classes)), affinity="precomputed", random_state=seed).fit_predict(graph)
    millis.append(1000 * (time.perf_counter() - start))
print(normalized_mutual_info_score(classes, parts))
print(normalized_mutual_info_score(classes, found))
print(statistics.median(millis))
