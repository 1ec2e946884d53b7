package spectral.testing;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import spectral.bench.SimilarityGraphs;
import spectral.demo.EdgeList;
import spectral.demo.EdgeListReader;

/** The graphs in the folder that {@code -Dspectral.data} names. Without it, a test that asks for one is skipped. */
public final class PublicGraphs {
    private PublicGraphs() {}

    public static Path folder() {
        String folder = System.getProperty("spectral.data", "");
        assumeFalse(folder.isBlank(), "-Dspectral.data names no folder of public graphs");
        return Path.of(folder);
    }

    /** Also knows "chain", for {@link Graphs#chainWithThinCuts}. */
    public static TestGraph loadOrChain(String name) {
        return name.equals("chain") ? Graphs.chainWithThinCuts() : load(name);
    }

    public static TestGraph load(String name) {
        EdgeList list = name.equals("digits")
                ? SimilarityGraphs.digits(folder())
                : EdgeListReader.read(folder().resolve(name + ".csv.gz"));
        TestGraph graph = new TestGraph(list.nodeCount());
        for (int edge = 0; edge < list.edgeCount(); edge++) {
            graph.add(list.sources()[edge], list.targets()[edge], list.weights()[edge]);
        }
        return graph;
    }

    /** Also knows "correlations", of the digits. */
    public static TestGraph loadSigned(String name) {
        if (name.equals("correlations")) {
            EdgeList list = SimilarityGraphs.correlations(folder());
            return new TestGraph(
                    list.nodeCount(),
                    IntStream.range(0, list.edgeCount())
                            .mapToObj(e -> new TestGraph.Edge(list.sources()[e], list.targets()[e], list.weights()[e]))
                            .toList());
        }
        Map<String, Integer> numbers = new HashMap<>();
        TestGraph edges = new TestGraph(0);
        SimilarityGraphs.rows(folder().resolve(name + ".csv.gz"))
                .forEach(row -> edges.add(
                        numbers.computeIfAbsent(row.get(0), id -> numbers.size()),
                        numbers.computeIfAbsent(row.get(1), id -> numbers.size()),
                        Double.parseDouble(row.get(2))));
        return new TestGraph(numbers.size(), edges.edges());
    }
}
