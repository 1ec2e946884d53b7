package spectral.bench;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.Random;
import spectral.bundle.DynamicBundle;
import spectral.graph.Job;
import spectral.graph.Pairs;

/**
 * The cost of an update to the dynamic bundle, on random graphs of one degree and two sizes. As many updates are made as
 * there are edges, so that the mean includes the rebuilding of the largest part.
 */
final class BundleUpdates {
    private static final int EDGES_PER_NODE = 100;
    private static final int SMALL = 500;

    private BundleUpdates() {}

    static Report measure(BenchOptions options) {
        try (Workbench bench = new Workbench(options.data(), 1)) {
            Samples small = new Samples();
            Samples large = new Samples();
            microsPerUpdate(bench, SMALL, 0);
            for (int seed = 1; seed <= options.runs(); seed++) {
                small.add(microsPerUpdate(bench, SMALL, seed));
                large.add(microsPerUpdate(bench, 10 * SMALL, seed));
            }
            return new Report("An update to the dynamic bundle, at " + EDGES_PER_NODE + " edges per node")
                    .row(SMALL + " nodes", "%.1f µs", small.median())
                    .row(10 * SMALL + " nodes", "%.1f µs", large.median())
                    .row("Ratio", "%.2f", large.median() / small.median());
        }
    }

    private static double microsPerUpdate(Workbench bench, int nodes, long seed) {
        try (Job job = bench.job().scope()) {
            Random random = new Random(seed);
            DynamicBundle bundle = new DynamicBundle(job, 0.5, seed);
            long[] pairs = new long[nodes * EDGES_PER_NODE];
            LongSet present = new LongOpenHashSet();
            Arrays.setAll(pairs, edge -> insert(bundle, present, nodes, random));
            bundle.settle();
            long start = System.nanoTime();
            for (int updates = 0; updates < pairs.length; updates += 2) {
                int edge = random.nextInt(pairs.length);
                bundle.change(0, (int) (pairs[edge] >>> 32), (int) pairs[edge], 1, 0);
                bundle.settle();
                present.remove(pairs[edge]);
                pairs[edge] = insert(bundle, present, nodes, random);
                bundle.settle();
            }
            return (System.nanoTime() - start) / 1e3 / pairs.length;
        }
    }

    /** A new pair: a parallel edge would mostly just change a weight, which costs less. */
    private static long insert(DynamicBundle bundle, LongSet present, int nodes, Random random) {
        while (true) {
            int source = random.nextInt(nodes);
            int target = random.nextInt(nodes);
            if (source < target && present.add(Pairs.of(source, target))) {
                bundle.change(0, source, target, 0, 1);
                return Pairs.of(source, target);
            }
        }
    }
}
