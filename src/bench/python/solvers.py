"""Times SciPy's conjugate gradients and CHOLMOD on a connected graph's Laplacian.

Arguments: an EdgeFile and the number of runs. Prints the two median times, in milliseconds.
Building the matrices is not timed. Needs Debian's python3-scipy and python3-cvxopt.
"""

import inspect
import statistics
import sys
import time

import cvxopt
import cvxopt.cholmod
import numpy
import scipy.sparse
import scipy.sparse.linalg

from edge_file import read_adjacency

TOLERANCE = 1e-8
LONG_RUN_SECONDS = 5


def read_laplacian(path):
    adjacency = read_adjacency(path)
    return (scipy.sparse.diags(adjacency.sum(axis=1).A1) - adjacency).tocsr()


def conjugate_gradients(laplacian, demands):
    relative = "rtol" if "rtol" in inspect.signature(scipy.sparse.linalg.cg).parameters else "tol"
    jacobi = scipy.sparse.diags(1 / laplacian.diagonal())
    return lambda: scipy.sparse.linalg.cg(laplacian, demands, M=jacobi, atol=0, **{relative: TOLERANCE})[0]


def cholmod(laplacian, demands):
    grounded = scipy.sparse.tril(laplacian[1:, 1:]).tocsc().tocoo()
    matrix = cvxopt.spmatrix(grounded.data, grounded.row.astype(int), grounded.col.astype(int))

    def solve():
        potentials = cvxopt.matrix(demands[1:])
        cvxopt.cholmod.linsolve(matrix, potentials)
        return numpy.append(0, potentials)

    return solve


def median_millis(solve, runs, laplacian, demands):
    """The first run warms up, unless it is so long that it stands alone."""
    seconds = []
    while len(seconds) <= runs and (not seconds or seconds[0] < LONG_RUN_SECONDS):
        start = time.perf_counter()
        potentials = solve()
        seconds.append(time.perf_counter() - start)
        if not numpy.linalg.norm(laplacian @ potentials - demands) <= 2 * TOLERANCE * numpy.linalg.norm(demands):
            sys.exit("A solve fell short.")
    return 1000 * statistics.median(seconds[1:] or seconds)


def main():
    laplacian = read_laplacian(sys.argv[1])
    demands = numpy.random.default_rng(1).random(laplacian.shape[0])
    demands -= demands.mean()
    for solver in conjugate_gradients, cholmod:
        print(median_millis(solver(laplacian, demands), int(sys.argv[2]), laplacian, demands))


if __name__ == "__main__":
    main()
