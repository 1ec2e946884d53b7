"""Finds EASE's recall at 10, with the best of several regularizations.

Arguments: three files of big-endian ints, in pairs of a member and a group: the memberships to train on, those that each question gives,
and those that it hides. Prints the recall, its regularization, and the seconds that training with it took.
"""

import sys
import time

import numpy
import scipy.sparse

pairs = [numpy.fromfile(path, dtype=">i4").reshape(-1, 2) for path in sys.argv[1:]]
members = max(pair[:, 0].max() for pair in pairs) + 1
training, given, hidden = (
    scipy.sparse.csr_matrix((numpy.ones(len(pair)), (pair[:, 1], pair[:, 0])), (pair[:, 1].max() + 1, members))
    for pair in pairs
)
results = []
for regularization in (3, 10, 30, 100, 300, 1000):
    start = time.perf_counter()
    inverse = numpy.linalg.inv((training.T @ training).toarray() + regularization * numpy.eye(members))
    model = -inverse / inverse.diagonal()
    seconds = time.perf_counter() - start
    scores = given @ model
    scores[given.nonzero()] = -numpy.inf
    best = numpy.argsort(-scores, axis=1)[:, :10]
    hits = numpy.take_along_axis(hidden.toarray(), best, axis=1).sum(axis=1)
    results.append(((hits / numpy.minimum(10, hidden.getnnz(axis=1))).mean(), regularization, seconds))
print(*max(results), sep="\n")
