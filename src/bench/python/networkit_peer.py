"""Times NetworKit on an unweighted, connected graph.

Arguments: the task, an EdgeFile, epsilon and the number of threads. Prints the least of three times in milliseconds, and then
one value a line. Building the graph is not timed.
"""

import sys
import time

import networkit
import numpy


def resistances(graph, pairs, epsilon):
    algorithm = networkit.centrality.SpanningEdgeCentrality(graph, epsilon)
    algorithm.runParallelApproximation()
    scores = algorithm.scores()
    return lambda: [scores[graph.edgeId(source, target)] for source, target in pairs]


def closeness(graph, pairs, epsilon):
    algorithm = networkit.centrality.ApproxElectricalCloseness(graph, epsilon)
    algorithm.run()
    return algorithm.scores


def main():
    task = {"resistances": resistances, "closeness": closeness}[sys.argv[1]]
    edges = numpy.fromfile(sys.argv[2], dtype=[("source", ">i4"), ("target", ">i4"), ("weight", ">f8")])
    pairs = list(zip(edges["source"].tolist(), edges["target"].tolist()))
    networkit.setNumberOfThreads(int(sys.argv[4]))
    networkit.setSeed(1, True)
    graph = networkit.Graph(int(edges["target"].max()) + 1)
    for source, target in pairs:
        graph.addEdge(source, target)
    graph.indexEdges()
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        values = task(graph, pairs, float(sys.argv[3]))
        seconds.append(time.perf_counter() - start)
    print(1000 * min(seconds), *values(), sep="\n")


if __name__ == "__main__":
    main()
