package spectral.sketch.heavy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.linalg.Vectors;
import spectral.memory.LongList;

/**
 * Reads a {@link RowSketch}, and nothing else, into samples of its rows by leverage.
 *
 * <p>It walks Miller and Peng's chain AᵀA + γI, from a γ so large that γI alone is a coarse sparsifier to one that is
 * negligible. Each step refines: a row's leverage in the last sparsifier sets its sampling rate, and the row is kept if it is a
 * heavy hitter in the sketch at that rate.
 *
 * <p>Kapralov, Lee, Musco, Musco and Sidford prove this for far larger tables, a fresh sketch for each step, and a γ that
 * halves. Here one sketch serves all steps and γ falls faster, so the quality is only measured, and a false row is unlikely but
 * possible. The uses of one row are sampled one by one, so a row with very many needs a higher rate than their sum would.
 * Unless the rows are a plain graph's, directions below 10⁻¹⁰ of the largest diagonal entry are not kept. The decoder's memory
 * is in the job's arena, and it does not need the sketch once it is made.
 */
public final class RowDecoder {
    // Half the paper's steps, for leverages that may be up to four times too low in the chain, though not at its end.
    private static final double GAMMA_STEP = 4;
    // Half the least weight of a class: midway between a row and none.
    private static final double HEAVY = 0.5;
    // A sample's spectrum spreads by about 2/√rate. The rest was measured, on sparse rows in 30 columns.
    private static final double RATE_AT_EPSILON_ONE = 10;
    private static final int WIDEST_EXPONENT_RANGE = 60;

    private final RowDictionary dictionary;
    private final Chain chain;
    private final long seed;
    private final int unitExponent;
    private final double[] diagonal;
    private final List<Level> levels = new ArrayList<>();
    private final Inverse inverse;

    /** The table of one class and height. Weights are in units of the lightest class's least. */
    private record Level(PackedTable table, int height, double leastWeight, double meanWeight, long thresholdSeed) {
        /** Uniform in (0, 1) over the heights: a row is in a sample whose probability exceeds this. */
        double threshold(long row) {
            return Math.scalb(1 + Hashing.uniform(thresholdSeed, row), -height - 1);
        }
    }

    /** Every delete in the sketch must have its insert. */
    public RowDecoder(Job job, RowSketch sketch) {
        dictionary = sketch.dictionary;
        chain = Chain.of(dictionary);
        seed = Hashing.derive(sketch.layout.seed(), "decode");
        unitExponent = sketch.classes.isEmpty() ? 0 : sketch.classes.firstKey();
        diagonal = diagonalOf(sketch);
        sketch.classes.forEach((exponent, weightClass) -> pack(job, sketch.layout, exponent, weightClass));
        inverse = new Inverse(job, diagonal.length);
        if (diagonal.length > 0) {
            walkChain(job);
        }
    }

    /** The rate at which a sample's AᵀA was within this ε in tests. Nothing measures it here. */
    public static double rateFor(double epsilon) {
        return RATE_AT_EPSILON_ONE / (epsilon * epsilon);
    }

    /** About {@code rate} rows for each column. */
    public WeightedRows sample(Job job, double rate) {
        WeightedRows sample = refine(job, rate);
        Arrays.setAll(sample.weights(), at -> Math.scalb(sample.weights()[at], unitExponent));
        return sample;
    }

    /** Up to the last that has an entry. */
    int columnsUsed() {
        return diagonal.length;
    }

    private double[] diagonalOf(RowSketch sketch) {
        double[] sums = new double[dictionary.columnCount()];
        sketch.classes.forEach((exponent, weightClass) -> {
            if (exponent - unitExponent > WIDEST_EXPONENT_RANGE) {
                throw new InputException(
                        "The rows' weighted squares lie more than 18 orders of magnitude apart. Scale the rows, or leave the lightest out.");
            }
            double leastWeight = Math.scalb(1.0, exponent - unitExponent);
            Arrays.setAll(sums, column -> sums[column] + leastWeight * weightClass.diagonal(column) / WeightClass.UNIT);
        });
        return Arrays.copyOf(
                sums,
                1
                        + IntStream.range(0, sums.length)
                                .filter(column -> sums[column] > 0)
                                .max()
                                .orElse(-1));
    }

    private void pack(Job job, HeavyLayout layout, int exponent, WeightClass weightClass) {
        double leastWeight = Math.scalb(1.0, exponent - unitExponent);
        double meanWeight = leastWeight * weightClass.meanAmount() / WeightClass.UNIT;
        weightClass.tables().forEach((height, table) -> {
            PackedTable packed = new PackedTable(job, dictionary, layout, table, diagonal.length);
            levels.add(new Level(packed, height, leastWeight, meanWeight, Hashing.hash(seed, levels.size())));
        });
    }

    private void walkChain(Job job) {
        double first = Vectors.largestSize(diagonal);
        double last = chain.lastGamma(diagonal);
        chain.invert(job, new WeightedRows(new long[0], new double[0]), first, seed, inverse);
        for (double gamma = first; gamma > last; ) {
            job.progress().report("decoding", Math.log(first / gamma) / Math.log(first / last));
            gamma = isNegligible(gamma) ? last : Math.max(last, gamma / GAMMA_STEP);
            chain.invert(job, refine(job, chain.rate()), gamma, seed, inverse);
        }
    }

    /** Σ γ/(λ + γ) counts the eigenvalues that γ still hides. */
    private boolean isNegligible(double gamma) {
        return gamma * inverse.trace() < chain.nullity() + 0.25;
    }

    private WeightedRows refine(Job job, double rate) {
        WeightedRows[] found = new WeightedRows[levels.size()];
        job.forEach(found.length, level -> found[level] = heavyHitters(job, levels.get(level), rate));
        WeightedRows sample = new WeightedRows(
                Stream.of(found)
                        .flatMapToLong(part -> Arrays.stream(part.rows()))
                        .toArray(),
                Stream.of(found)
                        .flatMapToDouble(part -> Arrays.stream(part.weights()))
                        .toArray());
        chain.balance(job, sample, diagonal);
        return sample;
    }

    private WeightedRows heavyHitters(Job job, Level level, double rate) {
        LongStream.Builder rows = LongStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        LongList candidates = level.table.candidates();
        double[] readings = new double[HeavyLayout.ROWS];
        for (long index = 0; index < candidates.size(); index++) {
            job.tick(index);
            long number = candidates.get(index);
            RowDictionary.Row row = dictionary.row(number);
            double square = row.largest() * row.largest();
            double probability = Math.min(1, rate * level.meanWeight * inverse.form(row) / square);
            if (probability > level.threshold(number)) {
                double entry = level.table.read(number, row, inverse, readings);
                if (entry > HEAVY) {
                    rows.add(number);
                    weights.add(level.leastWeight * Math.max(1, entry) / probability / square);
                }
            }
        }
        return new WeightedRows(rows.build().toArray(), weights.build().toArray());
    }
}
