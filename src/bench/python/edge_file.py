"""Reads an EdgeFile."""

import numpy
import scipy.sparse


def read_adjacency(path, size=None):
    """The symmetric matrix of weights, on at least the nodes that have an edge."""
    edges = numpy.fromfile(path, dtype=[("source", ">i4"), ("target", ">i4"), ("weight", ">f8")])
    size = size or edges["target"].max() + 1
    upper = scipy.sparse.csr_matrix((edges["weight"].astype(float), (edges["source"], edges["target"])), (size, size))
    return (upper + upper.T).tocsr()
