"""Times ten of SciPy's products of a graph's matrix with a vector.

Argument: an EdgeFile. Prints the median milliseconds.
"""

import statistics
import sys
import timeit

import numpy

from edge_file import read_adjacency

matrix = read_adjacency(sys.argv[1])
vector = numpy.random.default_rng(1).random(matrix.shape[0])
print(1000 * statistics.median(timeit.repeat(lambda: matrix @ vector, number=10, repeat=31)))
