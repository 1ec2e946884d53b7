package spectral.bench;

import java.util.List;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.config.SparsifyMethod;
import spectral.sparsify.Goal;
import spectral.sparsify.SparsifyOptions;
import spectral.sparsify.Verification;

/** Every method on the same graphs, at ε = 0.5 and with its default for {@code certify}. */
final class Methods {
    private Methods() {}

    static Report measure(BenchOptions options) {
        Report report = new Report(
                "The methods",
                "Graph | Method | Edges per node | ε | Time | Against the default | Off-heap KB per node");
        try (Workbench bench = new Workbench(options)) {
            for (String name : List.of("clique chain", "ego-facebook", "digits")) {
                addRows(report, bench, name, options.runs());
            }
        }
        return report;
    }

    private static void addRows(Report report, Workbench bench, String name, int runs) {
        Graph graph = bench.graph(name);
        double defaultMillis = 0;
        for (SparsifyMethod method : SparsifyMethod.values()) {
            boolean streams = method == SparsifyMethod.STREAMING;
            SparsifyOptions asked = new SparsifyOptions(new Goal.Epsilon(0.5), !streams, 1);
            try (Job scope = bench.job().scope()) {
                Graph kept = method.sparsify(scope, graph, asked).graph();
                double bytes = scope.arena().peakBytes() + (streams ? 0 : Graph.BYTES_PER_EDGE * graph.edgeCount());
                double millis = bench.millis(runs, job -> method.sparsify(job, graph, asked));
                defaultMillis = method == SparsifyMethod.RESISTANCE ? millis : defaultMillis;
                report.row(
                        name,
                        "`%s` | %.1f | %.2f | %,.0f ms | %.1f | %.1f",
                        method.spelling(),
                        kept.edgeCount() / (double) graph.nodeCount(),
                        Verification.measure(scope, graph, kept, 1).epsilon(),
                        millis,
                        millis / defaultMillis,
                        bytes / 1000 / graph.nodeCount());
            } catch (InputException beyondItsLimits) {
                report.row(name, "`%s` | refused | | | |", method.spelling());
            }
        }
    }
}
