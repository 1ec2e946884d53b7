package spectral.sketch.heavy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.memory.LongList;
import spectral.sparsify.DegreeMatching;

/**
 * Reads a {@link HeavySketch}, and nothing else, into samples of its graph by effective resistance.
 *
 * <p>It walks Miller and Peng's chain L + γI, from a γ so large that γI alone is a coarse sparsifier to one that is
 * negligible. Each step refines: a pair's resistance in the last sparsifier sets its sampling rate, and the pair is
 * kept if it is a heavy hitter in the sketch at that rate.
 *
 * <p>Kapralov, Lee, Musco, Musco and Sidford prove this for far larger tables, a fresh sketch for each step, and a γ
 * that halves. Here one sketch serves all steps and γ falls faster, so the quality is only measured, and a false edge
 * is unlikely but possible. Parallel relationships are sampled one by one, so a pair of very many needs a higher rate
 * than their sum would. A step takes one solve for each node. The decoder's memory is in the job's arena, and it does
 * not need the sketch once it is made.
 */
public final class HeavyDecoder {
    /** The most by which the heaviest weight may exceed the lightest. Each doubling adds a class of tables. */
    public static final int WIDEST_SPREAD = 1 << 10;

    // The edges per node of the chain's own sparsifiers.
    private static final double CHAIN_RATE = 8;

    private static final double GAMMA_STEP = 4;

    // Half the least weight of a class: midway between an edge and none.
    private static final double HEAVY = 0.5;

    private final long seed;
    private final int unitExponent;
    private final double[] degrees;
    private final List<Level> levels = new ArrayList<>();
    private final UnitFlows flows;

    /** The table of one class and height. Weights are in units of the lightest class's least. */
    private record Level(PackedTable table, int height, double leastWeight, double meanWeight, long luckSeed) {
        /** Uniform in (0, 1) over the heights: an entry is in a sample whose chance exceeds this. */
        double luck(long pair) {
            return (1 + Hashing.uniform(luckSeed, pair)) * leastLuck();
        }

        double leastLuck() {
            return Math.scalb(0.5, -height);
        }
    }

    /** The sketch must stand for a graph: every delete in it has its insert. */
    public HeavyDecoder(Job job, HeavySketch sketch) {
        seed = Hashing.derive(sketch.layout().seed(), "decode");
        unitExponent = sketch.classes().isEmpty() ? 0 : sketch.classes().firstKey();
        degrees = degreesOf(sketch);
        sketch.classes().forEach((exponent, weightClass) -> pack(job, sketch.layout(), exponent, weightClass));
        flows = new UnitFlows(job, degrees.length);
        if (degrees.length > 0) {
            walkChain(job);
        }
    }

    /** A sample of about {@code rate} edges per node with matched degrees, up to the last node that has an edge. */
    public Graph sample(Job job, double rate) {
        EdgeList edges = refine(job, rate);
        for (long edge = 0; edge < edges.size(); edge++) {
            job.tick(edge);
            edges.setWeight(edge, Math.scalb(edges.weight(edge), unitExponent));
        }
        return GraphBuilder.fromTrueWeights(job, degrees.length, List.of(edges), Aggregation.SUM);
    }

    static void requireNarrowSpread(double spread) {
        if (spread > WIDEST_SPREAD * (1 + 1e-9)) {
            throw new InputException("The method 'heavyHitters' takes weights within a factor of " + WIDEST_SPREAD
                    + " of each other, and this graph's are further apart. Use the method 'sketch' or 'resistance',"
                    + " which take any weights.");
        }
    }

    private double[] degreesOf(HeavySketch sketch) {
        double[] sums = new double[HeavySketch.MOST_NODES];
        sketch.classes().forEach((exponent, weightClass) -> {
            double leastWeight = Math.scalb(1.0, exponent - unitExponent);
            requireNarrowSpread(leastWeight);
            Arrays.setAll(sums, node -> sums[node] + leastWeight * weightClass.degree(node) / WeightClass.UNIT);
        });
        int last = IntStream.range(0, sums.length)
                .filter(node -> sums[node] > 0)
                .max()
                .orElse(-1);
        return Arrays.copyOf(sums, last + 1);
    }

    private void pack(Job job, HeavyLayout layout, int exponent, WeightClass weightClass) {
        double leastWeight = Math.scalb(1.0, exponent - unitExponent);
        double amounts = IntStream.range(0, degrees.length)
                        .mapToDouble(weightClass::degree)
                        .sum()
                / 2;
        double meanWeight = leastWeight * amounts / WeightClass.UNIT / weightClass.count();
        weightClass.tables().forEach((height, table) -> {
            PackedTable packed = new PackedTable(job, layout, table, degrees.length);
            levels.add(new Level(packed, height, leastWeight, meanWeight, Hashing.hash(seed, levels.size())));
        });
    }

    private void walkChain(Job job) {
        double first = Arrays.stream(degrees).max().orElseThrow();
        // No eigenvalue but 0 lies below four times this, even in a path.
        double last = 1 / Math.pow(degrees.length, 2);
        flows.solve(job, new EdgeList(job.arena()), first, seed);
        for (double gamma = first; gamma > last; ) {
            job.progress().report("decoding", Math.log(first / gamma) / Math.log(first / last));
            gamma = isNegligible(gamma) ? last : Math.max(last, gamma / GAMMA_STEP);
            flows.solve(job, refine(job, CHAIN_RATE), gamma, seed);
        }
    }

    /** Σ γ/(λ + γ) counts the eigenvalues that γ still hides, and the constant vector's is always one of them. */
    private boolean isNegligible(double gamma) {
        return gamma * flows.trace() < 1.25;
    }

    private EdgeList refine(Job job, double rate) {
        EdgeList edges = new EdgeList(job.arena());
        try (Job scratch = job.scope()) {
            EdgeList[] found = new EdgeList[levels.size()];
            job.forEach(found.length, level -> found[level] = heavyHitters(scratch, levels.get(level), rate));
            for (EdgeList list : found) {
                edges.addAll(list);
            }
            DegreeMatching.match(job, new EdgeList(scratch.arena()), edges, degrees);
        }
        return edges;
    }

    private EdgeList heavyHitters(Job job, Level level, double rate) {
        EdgeList found = new EdgeList(job.arena());
        LongList candidates = level.table.candidates();
        double[] readings = new double[HeavyLayout.ROWS];
        double leastLuck = level.leastLuck();
        for (long index = 0; index < candidates.size(); index++) {
            job.tick(index);
            long pair = candidates.get(index);
            int low = (int) (pair >>> 32);
            int high = (int) pair;
            double chance = Math.min(1, rate * level.meanWeight * flows.resistance(low, high));
            if (chance > leastLuck && chance > level.luck(pair)) {
                double entry = level.table.read(low, high, flows, readings);
                if (entry > HEAVY) {
                    found.add(low, high, level.leastWeight * Math.max(1, entry) / chance);
                }
            }
        }
        return found;
    }
}
