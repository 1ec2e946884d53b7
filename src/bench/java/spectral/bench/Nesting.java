package spectral.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import spectral.community.Communities;
import spectral.community.CommunitySearch;
import spectral.community.SeedLists;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.operator.Cooccurrence;
import spectral.operator.StoredOperator;
import spectral.operator.WithEquivalent;

/** Nested communities beside the same recursion with igraph's Leiden. The graphs are in memory. */
final class Nesting {
    private static final int LIMIT = 50;
    private static final int DRAWS = 15;

    private Nesting() {}

    static Report nested(BenchOptions options) throws IOException {
        Report report = new Report(
                "Nested communities",
                "Graph | Levels | Weight inside | igraph's | Ratio | Computing | igraph's | Ratio | Nodes that keep their id | Seeded | Over unseeded");
        Communities.Options keys = new Communities.Options(1, 10, 1, LIMIT, Communities.Options.MIN_GAIN, true);
        for (String name : BenchOptions.graphs("ca-hepph,marvel,online-retail")) {
            try (Workbench bench = new Workbench(options)) {
                Job job = bench.job();
                WithEquivalent later = firstPercent(bench, options, name, 100, 0);
                Graph built = later instanceof Cooccurrence pairs
                        ? Objects.requireNonNull(pairs.list(job, Long.MAX_VALUE))
                        : later.equivalent();
                SeedLists none = SeedLists.none(later.nodeCount());
                Samples kept = new Samples();
                SeedLists last = none;
                for (int draw = 1; draw <= (later instanceof Cooccurrence ? 1 : DRAWS); draw++) {
                    WithEquivalent earlier = firstPercent(bench, options, name, 99, draw);
                    Communities before = find(job, earlier, none, keys);
                    double[] degrees = earlier.degrees();
                    last = new SeedLists(
                            degrees.length, node -> degrees[node] > 0 ? before.idsOf(node) : new long[0], true);
                    Communities after = find(job, later, last, keys);
                    kept.add(IntStream.range(0, degrees.length)
                            .filter(node -> degrees[node] > 0)
                            .mapToDouble(node -> before.idsOf(node)[0] == after.idsOf(node)[0] ? 100 : 0)
                            .average()
                            .orElseThrow());
                }
                SeedLists seeds = last;
                Communities fresh = find(job, later, none, keys);
                double unseeded = bench.millis(3 * options.runs(), run -> find(run, later, none, keys));
                double seeded = bench.millis(3 * options.runs(), run -> find(run, later, seeds, keys));
                double[] peer = PythonPeer.figures(
                        "nested_leiden.py",
                        2,
                        "python-igraph",
                        EdgeFile.write(built).toString(),
                        Integer.toString(LIMIT));
                double inside = shareInside(job, built, fresh.finest());
                report.row(
                        name,
                        "%d | %.3f | %.3f | %.2f | %,.0f ms | %,.0f ms | %.2f | %.1f%% (at least %.1f%%) | %,.0f ms | %.2f",
                        fresh.levelCount(),
                        inside,
                        peer[1],
                        inside / peer[1],
                        unseeded,
                        peer[0],
                        unseeded / peer[0],
                        kept.median(),
                        kept.quantile(0),
                        seeded,
                        seeded / unseeded);
            }
        }
        return report;
    }

    static Communities find(Job job, WithEquivalent graph, SeedLists seeds, Communities.Options options) {
        try (Job scratch = job.scope()) {
            return new CommunitySearch(scratch, graph, new double[0], options).find(seeds, () -> 0);
        }
    }

    /** Of the purchases in time order, or of the edges in a random one. */
    private static WithEquivalent firstPercent(
            Workbench bench, BenchOptions options, String name, int percent, int seed) {
        if (name.equals("online-retail")) {
            spectral.demo.EdgeList purchases = Retail.memberships(options.data());
            return Retail.products(bench.job(), purchases, (int) ((long) purchases.edgeCount() * percent / 100));
        }
        Graph whole = bench.graph(name);
        EdgeList edges = new EdgeList(bench.job().arena());
        Random random = new Random(seed);
        whole.forEachEdge(bench.job(), (source, target, weight) -> {
            if (random.nextInt(100) < percent) {
                edges.add(source, target, weight);
            }
        });
        return new StoredOperator(GraphBuilder.like(bench.job(), whole, List.of(edges)));
    }

    private static double shareInside(Job job, Graph graph, int[] communities) {
        double[] inside = {0};
        graph.forEachEdge(
                job,
                (source, target, weight) -> inside[0] += communities[source] == communities[target] ? 2 * weight : 0);
        return inside[0] / Arrays.stream(graph.degrees()).sum();
    }
}
