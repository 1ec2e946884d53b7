package spectral.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import spectral.analysis.Preconditioning;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.resistance.EdgeResistances;
import spectral.sparsify.Goal;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.SparsifyOptions;
import spectral.sparsify.Verification;

/**
 * Edges kept against ε, beside the textbook: each edge kept independently with probability C·w·R, and C swept until
 * {@code verify} finds the same ε.
 */
final class Sizes {
    private static final double[] EPSILONS = {0.7, 0.5, 0.3, 0.2, 0.15};
    private static final int SEEDS = 3;

    private record Point(double edgesPerNode, double epsilon) {}

    private Sizes() {}

    static Report measure(BenchOptions options) {
        Report report =
                new Report("Edges per node", "Graph | ε asked | ε by `verify` | Spectral | Textbook sampling | Ratio");
        try (Workbench bench = new Workbench(options)) {
            for (String name : List.of("digits", "ego-facebook")) {
                Graph graph = bench.graph(name);
                List<Point> textbook = textbookCurve(bench.job(), graph);
                for (double epsilon : EPSILONS) {
                    Point own = median(
                            bench.job(),
                            graph,
                            (job, seed) -> ResistanceSparsifier.sparsify(
                                            job, graph, new SparsifyOptions(new Goal.Epsilon(epsilon), true, seed))
                                    .graph());
                    double theirs = edgesAt(textbook, own.epsilon);
                    report.row(
                            name,
                            "%.2f | %.3f | %.1f | %.1f | %.2f",
                            epsilon,
                            own.epsilon,
                            own.edgesPerNode,
                            theirs,
                            own.edgesPerNode / theirs);
                }
            }
        }
        return report;
    }

    /** From above the largest ε to below the smallest. */
    private static List<Point> textbookCurve(Job owner, Graph graph) {
        DoubleArray resistances = EdgeResistances.of(owner, graph, Preconditioning.of(owner, graph, 32, 1), 0.1, 1);
        List<Point> curve = new ArrayList<>();
        for (double rate = 6; curve.isEmpty() || curve.get(curve.size() - 1).epsilon > 0.13; rate *= 1.6) {
            double factor = rate;
            curve.add(median(owner, graph, (job, seed) -> {
                EdgeList kept = new EdgeList(job.arena());
                long[] next = {0};
                graph.forEachEdge(job, (source, target, weight) -> {
                    double probability = Math.min(1, factor * graph.trueWeight(weight) * resistances.get(next[0]));
                    if (Hashing.uniform(Hashing.derive(seed, "textbook"), next[0]++) < probability) {
                        kept.add(source, target, weight / probability);
                    }
                });
                return GraphBuilder.like(job, graph, List.of(kept));
            }));
        }
        return curve;
    }

    private static double edgesAt(List<Point> curve, double epsilon) {
        int index = 1;
        while (index < curve.size() - 1 && curve.get(index).epsilon > epsilon) {
            index++;
        }
        Point above = curve.get(index - 1);
        Point below = curve.get(index);
        double share = Math.log(above.epsilon / epsilon) / Math.log(above.epsilon / Math.max(0.01, below.epsilon));
        return above.edgesPerNode * Math.pow(below.edgesPerNode / above.edgesPerNode, share);
    }

    private static Point median(Job owner, Graph graph, BiFunction<Job, Long, Graph> method) {
        Samples sizes = new Samples();
        Samples epsilons = new Samples();
        for (long seed = 1; seed <= SEEDS; seed++) {
            try (Job job = owner.scope()) {
                Graph kept = method.apply(job, seed);
                sizes.add(kept.edgeCount() / (double) graph.nodeCount());
                epsilons.add(Verification.measure(job, graph, kept, seed).epsilon());
            }
        }
        return new Point(sizes.median(), epsilons.median());
    }
}
