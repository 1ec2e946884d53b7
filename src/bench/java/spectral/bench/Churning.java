package spectral.bench;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.live.Follower;
import spectral.live.MatchedSample;
import spectral.live.SamplingEffort;
import spectral.sparsify.Verification;

/** How many relationships a maintained sketch would write for each update, counted with no server. */
final class Churning implements AutoCloseable {
    private static final int NODES = 2_000;
    private static final int EDGES = 100_000;
    private static final int UPDATES = 100_000;
    private static final int UPDATES_PER_ROUND = 10;
    private static final int HUBS = 20;
    private static final int MEASUREMENTS = 5;

    private final Job job;
    private final Follower follower;
    private final MatchedSample live;
    private final SplittableRandom random = new SplittableRandom(1);
    private final Deque<Edge> edges = new ArrayDeque<>();
    // A pair that changes twice in a round is written once.
    private final LongSet due = new LongOpenHashSet();
    private long nextId;
    private long writes;

    private record Edge(long id, int source, int target, double weight) {}

    private Churning(Job owner) {
        job = owner.scope();
        follower = Follower.sketch(job, 0.5, 1, SamplingEffort.LEAN, () -> {});
        live = new MatchedSample(job, 0.5);
        for (int edge = 0; edge < EDGES; edge++) {
            insert(NODES);
        }
        round();
        writes = 0;
    }

    static Report measure(BenchOptions options) {
        Report report = new Report(
                "The sketch's writes on 2,000 nodes", "Workload | Writes per update | Largest ε | Edges per node");
        try (Workbench bench = new Workbench(options)) {
            stream(bench, report, "random inserts", 1, graph -> graph.insert(NODES));
            stream(bench, report, "a sliding window", 2, graph -> {
                graph.insert(NODES);
                Edge oldest = graph.edges.remove();
                graph.follower.change(oldest.id, oldest.source, oldest.target, oldest.weight, 0);
            });
            stream(bench, report, "growing hubs", 1, graph -> graph.insert(HUBS));
            try (Churning graph = new Churning(bench.job())) {
                graph.halveAllWeights();
                report.row(
                        "all weights halved",
                        "%.2f for each kept edge | %.3f | %.1f",
                        (double) graph.writes / graph.live.edgeCount(),
                        graph.epsilon(),
                        (double) graph.live.edgeCount() / NODES);
            }
        }
        return report;
    }

    @Override
    public void close() {
        follower.close();
        job.close();
    }

    private static void stream(
            Workbench bench, Report report, String name, int updatesPerStep, Consumer<Churning> step) {
        try (Churning graph = new Churning(bench.job())) {
            double epsilon = 0;
            for (int updates = updatesPerStep; updates <= UPDATES; updates += updatesPerStep) {
                step.accept(graph);
                if (updates % UPDATES_PER_ROUND == 0) {
                    graph.round();
                }
                epsilon = updates % (UPDATES / MEASUREMENTS) == 0 ? Math.max(epsilon, graph.epsilon()) : epsilon;
            }
            report.row(
                    name,
                    "%.2f | %.3f | %.1f",
                    (double) graph.writes / UPDATES,
                    epsilon,
                    (double) graph.live.edgeCount() / NODES);
        }
    }

    /** One end is among the first nodes. */
    private void insert(int sources) {
        int source = random.nextInt(sources);
        Edge edge = new Edge(
                nextId++, source, (source + 1 + random.nextInt(NODES - 1)) % NODES, random.nextDouble(0.5, 1.5));
        edges.add(edge);
        follower.change(edge.id, edge.source, edge.target, 0, edge.weight);
    }

    private void halveAllWeights() {
        for (int left = edges.size(); left > 0; left--) {
            Edge edge = edges.remove();
            edges.add(new Edge(edge.id, edge.source, edge.target, edge.weight / 2));
            follower.change(edge.id, edge.source, edge.target, edge.weight, edge.weight / 2);
        }
        round();
    }

    /** Also waits for any decode that it sets off. */
    private void round() {
        do {
            follower.prepare(true);
            follower.reportTo(live, (pair, before) -> due.add(pair));
            writes += due.size();
            if (!due.isEmpty()) {
                due.clear();
            }
        } while (follower.isRedrawing());
    }

    private double epsilon() {
        try (Job scratch = job.scope()) {
            EdgeList all = new EdgeList(scratch.arena());
            EdgeList kept = new EdgeList(scratch.arena());
            edges.forEach(edge -> all.add(edge.source, edge.target, edge.weight));
            live.forEachEdge(0, live.numberLimit(), kept::add);
            return Verification.measure(
                            scratch,
                            GraphBuilder.fromTrueWeights(scratch, NODES, List.of(all), Aggregation.SUM),
                            GraphBuilder.fromTrueWeights(scratch, NODES, List.of(kept), Aggregation.SUM),
                            1)
                    .epsilon();
        }
    }
}
