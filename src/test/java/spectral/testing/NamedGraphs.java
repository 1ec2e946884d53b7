package spectral.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Graphs of unit weights whose resistances or spectra are known. */
public final class NamedGraphs {
    private NamedGraphs() {}

    public static TestGraph path(int nodes) {
        return Graphs.grid(1, nodes);
    }

    public static TestGraph cycle(int nodes) {
        return path(nodes).add(0, nodes - 1, 1);
    }

    /** Nodes are joined where their numbers differ in one bit. */
    public static TestGraph cube() {
        TestGraph graph = new TestGraph(8);
        for (int node = 0; node < 8; node++) {
            for (int bit = 1; bit < 8; bit *= 2) {
                graph.add(node, node | bit, 1);
            }
        }
        return graph;
    }

    /** Nodes 0 to 4 are the outer cycle. */
    public static TestGraph petersen() {
        TestGraph graph = new TestGraph(10);
        for (int i = 0; i < 5; i++) {
            graph.add(i, (i + 1) % 5, 1).add(i, i + 5, 1).add(i + 5, (i + 2) % 5 + 5, 1);
        }
        return graph;
    }

    /** The union of so many random cycles through all nodes. Its lowest eigenvalues crowd together. */
    public static TestGraph randomRegular(int nodes, int cycles, long seed) {
        Random random = new Random(seed);
        List<Integer> order = new ArrayList<>(IntStream.range(0, nodes).boxed().toList());
        TestGraph graph = new TestGraph(nodes);
        for (int cycle = 0; cycle < cycles; cycle++) {
            Collections.shuffle(order, random);
            for (int i = 0; i < nodes; i++) {
                graph.add(order.get(i), order.get((i + 1) % nodes), 1);
            }
        }
        return graph;
    }
}
