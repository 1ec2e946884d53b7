"""Times SciPy's eigsh on the normalized matrix of a graph's largest component.

Arguments: an EdgeFile, the number of eigenvectors past the constant one, and the number of runs. Prints the median milliseconds.
Building the matrix is not timed. It gets the loosest of its own tolerances, by powers of ten, that gives Spectral's residual.
"""

import statistics
import sys
import time

import numpy
import scipy.sparse
import scipy.sparse.csgraph
import scipy.sparse.linalg

from edge_file import read_adjacency

RESIDUAL = 1e-7
LONG_RUN_SECONDS = 3

graph = read_adjacency(sys.argv[1])
components = scipy.sparse.csgraph.connected_components(graph, directed=False)[1]
members = components == numpy.bincount(components).argmax()
graph = graph[members][:, members]
scales = scipy.sparse.diags(graph.sum(axis=1).A1 ** -0.5)
matrix = (scales @ graph @ scales).tocsr()
start_vector = numpy.random.default_rng(1).standard_normal(matrix.shape[0])

tolerance, seconds = RESIDUAL, []
while len(seconds) < int(sys.argv[3]) and sum(seconds) < LONG_RUN_SECONDS:
    start = time.perf_counter()
    values, vectors = scipy.sparse.linalg.eigsh(matrix, int(sys.argv[2]) + 1, which="LA", tol=tolerance, v0=start_vector)
    seconds.append(time.perf_counter() - start)
    residuals = numpy.linalg.norm(matrix @ vectors - vectors * values, axis=0)
    if (residuals[:-1] > RESIDUAL * (1 - values[:-1])).any():
        tolerance, seconds = tolerance / 10, []
print(1000 * statistics.median(seconds))
