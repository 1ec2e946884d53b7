package spectral.bench;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.live.Follower;
import spectral.live.MatchedSample;
import spectral.live.SamplingEffort;
import spectral.operator.Similarity;
import spectral.sparsify.Verification;
import spectral.testing.Subscribed;

/** The writes and the memory of the method that holds its graph, counted with no server, and with no correction of a miss. */
final class Holding implements AutoCloseable {
    private static final int MEASUREMENTS = 5;

    private final Job job;
    private final spectral.demo.EdgeList input;
    private final Subscribed graph;
    private final Follower follower;
    private final MatchedSample live;
    private long writes;

    private Holding(Job owner, spectral.demo.EdgeList input, @Nullable Similarity similarity, IntPredicate present) {
        job = owner.scope();
        this.input = input;
        graph = new Subscribed(job, similarity, SamplingEffort.LEAN);
        follower = graph.follower;
        live = new MatchedSample(job, 0.5);
        for (int edge = 0; edge < input.edgeCount(); edge++) {
            if (present.test(edge)) {
                change(edge, 0, input.weights()[edge]);
            }
        }
        settle();
        writes = 0;
    }

    static Report writes(BenchOptions options) {
        Report report =
                new Report("A held graph's writes", "Workload | Writes per update | Largest ε | Edges per node");
        spectral.demo.EdgeList retail = Retail.memberships(options.data());
        spectral.demo.EdgeList baskets = GeneratedGraphs.baskets(20_000);
        IntPredicate endsInvoice =
                line -> line + 1 == retail.edgeCount() || retail.targets()[line] != retail.targets()[line + 1];
        try (Workbench bench = new Workbench(options)) {
            for (boolean slides : new boolean[] {false, true}) {
                String manner = slides ? ", sliding" : ", growing";
                int first = slides ? retail.edgeCount() / 4 : 0;
                try (Holding shop = new Holding(bench.job(), retail, Similarity.COUNT, line -> line < first)) {
                    shop.replay(report, "online-retail by invoice" + manner, first, slides, endsInvoice);
                }
                int half = baskets.edgeCount() / 2;
                for (int lines : new int[] {8, 1}) {
                    try (Holding shop = new Holding(bench.job(), baskets, Similarity.COUNT, line -> line < half)) {
                        String name = lines == 1 ? "baskets by membership" : "baskets by member";
                        shop.replay(report, name + manner, half, slides, line -> (line + 1) % lines == 0);
                    }
                }
            }
        }
        return report;
    }

    /** A random half of a graph has nearly all of its nodes, and so a sparsifier of the same size. */
    static Report memory(BenchOptions options) {
        Report report = new Report(
                "A held graph's memory",
                "Graph | Relationships | In all | Each further relationship | With `sparsify: false`, each | Edges per node");
        try (Workbench bench = new Workbench(options)) {
            spectral.demo.EdgeList retail = Retail.memberships(options.data());
            addBytes(bench, report, "online-retail", retail, Similarity.COUNT);
            addBytes(bench, report, "the same, by cosine", retail, Similarity.COSINE);
            addBytes(bench, report, "digits", Workbench.list(options.data(), "digits"), null);
            addBytes(bench, report, "groups", Workbench.list(options.data(), "groups"), null);
        }
        return report;
    }

    @Override
    public void close() {
        graph.close();
        job.close();
    }

    private static void addBytes(
            Workbench bench,
            Report report,
            String name,
            spectral.demo.EdgeList input,
            @Nullable Similarity similarity) {
        try (Holding half = new Holding(bench.job(), input, similarity, edge -> Hashing.uniform(1, edge) < 0.5);
                Holding all = new Holding(bench.job(), input, similarity, edge -> true)) {
            double bytes = (double) all.heldBytes();
            report.row(
                    name,
                    "%,d | %,.0f MB | %.0f bytes | %.0f bytes | %.1f",
                    input.edgeCount(),
                    bytes / 1e6,
                    (bytes - (double) half.heldBytes()) / (double) (all.follower.changes() - half.follower.changes()),
                    (double) all.graph.latest().heldBytes() / input.edgeCount(),
                    all.edgesPerNode());
        }
    }

    private long heldBytes() {
        return job.arena().heldBytes() + graph.latest().heldBytes();
    }

    private void replay(Report report, String name, int first, boolean slides, IntPredicate endsCommit) {
        int count = input.edgeCount() - first;
        int measured = 0;
        double epsilon = 0;
        for (int step = 0; step < count; step++) {
            change(first + step, 0, 1);
            if (slides) {
                change(step, 1, 0);
            }
            if (endsCommit.test(first + step)) {
                round();
                if ((step + 1L) * MEASUREMENTS / count > measured) {
                    measured++;
                    settle();
                    epsilon = Math.max(epsilon, epsilon());
                }
            }
        }
        report.row(name, "%.1f | %.2f | %.1f", (double) writes / (slides ? 2 * count : count), epsilon, edgesPerNode());
    }

    private void change(int edge, double oldWeight, double newWeight) {
        graph.change(input.sources()[edge], input.targets()[edge], oldWeight, newWeight);
    }

    private void round() {
        graph.publish();
        follower.prepare(true);
        // A pair that changes twice in a round is written once.
        LongOpenHashSet due = new LongOpenHashSet();
        follower.reportTo(live, (pair, before) -> due.add(pair));
        writes += due.size();
    }

    private void settle() {
        do {
            round();
        } while (follower.isRedrawing());
    }

    private double edgesPerNode() {
        return (double) live.edgeCount() / live.activeNodes();
    }

    private double epsilon() {
        try (Job scratch = job.scope()) {
            EdgeList kept = new EdgeList(scratch.arena());
            live.forEachEdge(0, live.numberLimit(), kept::add);
            return Verification.measureRoughly(
                            scratch,
                            graph.latest().value().copy(scratch, 0),
                            GraphBuilder.fromTrueWeights(
                                    scratch, graph.latest().value().nodeCount(), List.of(kept), Aggregation.SUM),
                            1)
                    .epsilon();
        }
    }
}
