package spectral.bench;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.sparsify.Goal;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.SparsifyOptions;

/**
 * Time and memory against size, off the store, from an edge list to a certificate. Each node has 500 edges of random
 * weight: nine in ten inside its group of 2,000, and the rest to any node.
 */
final class Scaling {
    private static final int EDGES_PER_NODE = 500;
    private static final int GROUP = 2000;
    private static final Goal GOAL = new Goal.Epsilon(0.5);

    private Scaling() {}

    static Report measure(BenchOptions options) throws IOException {
        Report report = new Report(
                "Time and memory against size",
                "Edges | Time | Against the first | Peak off-heap | Against the first | `estimate` | Its top over its bottom");
        Plot plot = new Plot();
        try (Workbench bench = new Workbench(options)) {
            run(bench, 10_000, 0, new Samples(), new Samples());
            double firstSeconds = 0;
            double firstBytes = 0;
            for (int nodes : new int[] {10_000, 30_000, 100_000}) {
                Samples seconds = new Samples();
                Samples bytes = new Samples();
                for (int seed = 1; seed <= options.runs(); seed++) {
                    run(bench, nodes, seed, seconds, bytes);
                }
                firstSeconds = firstSeconds == 0 ? seconds.median() : firstSeconds;
                firstBytes = firstBytes == 0 ? bytes.median() : firstBytes;
                long edges = (long) nodes * EDGES_PER_NODE;
                MemoryEstimate estimate = MemoryEstimate.of(nodes, edges, GOAL, options.concurrency());
                long top = estimate.offHeapHigh() + estimate.heap();
                report.row(
                        String.format(Locale.ROOT, "%,d", edges),
                        "%.1f s | %.1f | %,.0f MB | %.1f | %,.0f to %,.0f MB | %.2f",
                        seconds.median(),
                        seconds.median() / firstSeconds,
                        bytes.median() / 1e6,
                        bytes.median() / firstBytes,
                        estimate.offHeapLow() / 1e6,
                        top / 1e6,
                        top / (double) estimate.offHeapLow());
                plot.add("measured", edges / 1e6, seconds.median());
                plot.add("in proportion", edges / 1e6, firstSeconds * nodes / 10_000);
            }
        }
        plot.write("time-against-size", "millions of edges", "seconds");
        return report;
    }

    private static void run(Workbench bench, int nodes, long seed, Samples seconds, Samples bytes) {
        try (Job job = bench.job().scope()) {
            SplittableRandom random = new SplittableRandom(seed);
            List<EdgeList> lists = Stream.generate(() -> new EdgeList(job.arena()))
                    .limit(job.workers().threads())
                    .toList();
            for (int source = 0; source < nodes; source++) {
                for (int edges = 0; edges < EDGES_PER_NODE; ) {
                    int target = random.nextInt(10) == 0
                            ? random.nextInt(nodes)
                            : source / GROUP * GROUP + random.nextInt(GROUP);
                    if (target != source) {
                        lists.get(source % lists.size()).add(source, target, random.nextDouble(0.1, 1));
                        edges++;
                    }
                }
            }
            long start = System.nanoTime();
            ResistanceSparsifier.sparsify(
                    job,
                    GraphBuilder.fromTrueWeights(job, nodes, lists, Aggregation.SUM),
                    new SparsifyOptions(GOAL, true, seed));
            seconds.add((System.nanoTime() - start) / 1e9);
            bytes.add((double) job.arena().peakBytes());
        }
    }
}
