"""Finds nested communities with igraph. Building the graph is not timed.

Arguments: an EdgeFile and a size limit. Each community above the limit is divided by igraph's Leiden, at a resolution that rises by half until
it does. It prints the median milliseconds and the share of the weight inside the finest communities.
"""

import random
import sys
import time

import igraph
import numpy


def nested(edges, limit):
    graph = igraph.Graph(edges=numpy.column_stack([edges["source"], edges["target"]]).tolist())
    graph.es["weight"] = edges["weight"].tolist()

    def parts(own, must_divide):
        resolution = 1
        while True:
            found = own.community_leiden("modularity", weights="weight", resolution=resolution)
            if len(found) > 1 or not must_divide:
                return found
            resolution *= 1.5

    def run():
        graph.vs["node"] = range(graph.vcount())
        finest = numpy.zeros(graph.vcount(), dtype=int)
        waiting = [graph]
        while waiting:
            own = waiting.pop()
            nodes = numpy.array(own.vs["node"])
            for part in parts(own, own is not graph):
                finest[nodes[part]] = nodes[part[0]]
                if len(part) > limit:
                    waiting.append(own.induced_subgraph(part))
        return lambda: edges["weight"][finest[edges["source"]] == finest[edges["target"]]].sum() / edges["weight"].sum()

    return run


def main():
    random.seed(1)
    edges = numpy.fromfile(sys.argv[1], dtype=[("source", ">i4"), ("target", ">i4"), ("weight", ">f8")])
    run = nested(edges, int(sys.argv[2]))
    results = []
    for _ in range(3):
        start = time.perf_counter()
        quality = run()
        results.append((1000 * (time.perf_counter() - start), quality()))
    print(*numpy.median(results, axis=0), sep="\n")


if __name__ == "__main__":
    main()
