package spectral.bench;

import java.util.List;
import java.util.Objects;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.sparsify.Goal;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.SignedSparsifier;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;

/** The correlations of digits as a signed graph, against their absolute values. Both go from an edge list to a certificate. */
final class Signed {
    private Signed() {}

    static Report measure(BenchOptions options) {
        spectral.demo.EdgeList list = SimilarityGraphs.correlations(options.data());
        Report report = new Report("Signed", "Correlations | Time | Against the first | Edges per node | ε");
        try (Workbench bench = new Workbench(options)) {
            double first = 0;
            for (boolean signed : new boolean[] {false, true}) {
                long[] seed = {0};
                double millis = bench.millis(options.runs(), job -> sparsify(job, list, signed, seed[0]++));
                first = signed ? first : millis;
                Sparsifier result = sparsify(bench.job(), list, signed, 1);
                report.row(
                        signed ? "signed" : "absolute",
                        "%,.0f ms | %.2f | %.2f | %.3f",
                        millis,
                        millis / first,
                        result.graph().edgeCount() / (double) result.graph().nodeCount(),
                        Objects.requireNonNull(result.measurement()).epsilon());
            }
        }
        return report;
    }

    private static Sparsifier sparsify(Job job, spectral.demo.EdgeList list, boolean signed, long seed) {
        EdgeList edges = new EdgeList(job.arena(), list.edgeCount());
        for (int edge = 0; edge < list.edgeCount(); edge++) {
            edges.add(
                    list.sources()[edge],
                    list.targets()[edge],
                    signed ? list.weights()[edge] : Math.abs(list.weights()[edge]));
        }
        SparsifyOptions options = new SparsifyOptions(new Goal.Epsilon(0.5), true, seed);
        return signed
                ? SignedSparsifier.sparsify(
                        job, SignedGraph.of(job, list.nodeCount(), List.of(edges), Aggregation.SUM), options)
                : ResistanceSparsifier.sparsify(
                        job,
                        GraphBuilder.fromTrueWeights(job, list.nodeCount(), List.of(edges), Aggregation.SUM),
                        options);
    }
}
