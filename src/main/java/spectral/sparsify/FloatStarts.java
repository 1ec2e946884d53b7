package spectral.sparsify;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.linalg.FloatBlocks;
import spectral.linalg.Kernels;
import spectral.sparsify.Definiteness.Verdict;

/**
 * The tests of both ends in one block of floats, with four starts each. A start may then pass wrongly once in forty times,
 * which takes half the steps. That makes a certificate 1.3 to 1.5 times as quick as in doubles.
 *
 * <p>With no preconditioner, the direction of conjugate gradients is itself the weighted sum of residuals that {@link
 * Definiteness} averages. Each step adds a worst-case bound on its rounding errors to an allowance, and a start passes once
 * the average's length and the allowance together are below τ. The manual's page on the certificate has the proof.
 */
final class FloatStarts {
    private static final int WIDTH = Kernels.WIDTH;
    private static final int STARTS = WIDTH / 2;
    // Covers the errors of second order, and those of the lengths that the bounds are computed from.
    private static final double CAUTION = 1.01;
    // A step sums in doubles if floats would use over an eighth of what is left of this share of τ.
    private static final double PLANNED_SHARE = 0.5;
    private static final double STEPS_TO_SHARE_IT = 8;
    // Beyond this share a start will hardly pass. It goes on a little, as errors also grow before a refutation.
    private static final double LARGEST_SHARE = 0.9;
    private static final int MOST_STEPS_BEYOND = 30;
    private static final float[] ONES = FloatBlocks.all(1);

    private final FloatPencil pencil;
    private final float[] residual;
    private final float[] direction;
    private final float[] image;
    private final float[] ofGraph = new float[WIDTH];
    private final float[] ofCandidate = new float[WIDTH];
    private final Start[] starts = new Start[WIDTH];

    /** The numbers of one column. One that has not begun rests, as one that has passed does. */
    private static final class Start {
        Verdict verdict = Verdict.PASSED;
        double threshold;
        double energy;
        double directionLength;
        // The sum of the residuals' weights in the direction.
        double weight = 1;
        double allowance;
        double lastStep = 2;
        int stepsBeyond;
    }

    FloatStarts(FloatPencil pencil) {
        this.pencil = pencil;
        residual = FloatBlocks.zeros(pencil.nodeCount());
        direction = residual.clone();
        image = residual.clone();
        Arrays.setAll(starts, column -> new Start());
    }

    /** Of G/H. */
    BoundTest low() {
        return new End(0, ofGraph, ofCandidate);
    }

    /** Of H/G. */
    BoundTest high() {
        return new End(STARTS, ofCandidate, ofGraph);
    }

    /** One pass for all starts that are open, if any is. */
    void step(Job job) {
        int[] open = IntStream.range(0, WIDTH)
                .filter(column -> starts[column].verdict == Verdict.OPEN)
                .toArray();
        if (open.length == 0) {
            return;
        }
        boolean precise = Arrays.stream(open).anyMatch(this::needsPrecision);
        double[] curvatures = FloatBlocks.dotsAfter(job, direction, image, (from, to) -> {
            Arrays.fill(image, from * WIDTH, to * WIDTH, 0);
            pencil.graph.addProducts(from, to, direction, ofGraph, precise, image);
            pencil.candidate.addProducts(from, to, direction, ofCandidate, precise, image);
        });
        float[] steps = new float[WIDTH];
        for (int column : open) {
            Start start = starts[column];
            if (curvatures[column] > 0) {
                steps[column] = (float) (-start.energy / curvatures[column]);
            } else {
                double doubt = productError(column, precise) * start.directionLength * start.directionLength;
                start.verdict = curvatures[column] < -doubt ? Verdict.REFUTED : Verdict.IMPRECISE;
            }
        }
        double[] energies = FloatBlocks.dotsAfter(
                job, residual, residual, (from, to) -> Kernels.ACTIVE.combine(residual, ONES, image, steps, from, to));
        // A direction that rests stays as it is, since it may be a witness.
        float[] kept = ONES.clone();
        float[] added = new float[WIDTH];
        int[] moved = Arrays.stream(open)
                .filter(column -> starts[column].verdict == Verdict.OPEN)
                .toArray();
        for (int column : moved) {
            kept[column] = (float) (energies[column] / starts[column].energy);
            added[column] = 1;
        }
        double[] squares = FloatBlocks.dotsAfter(
                job,
                direction,
                direction,
                (from, to) -> Kernels.ACTIVE.combine(direction, kept, residual, added, from, to));
        for (int column : moved) {
            Start start = starts[column];
            start.lastStep = -steps[column];
            double ofProduct = start.lastStep * start.directionLength * productError(column, precise);
            review(start, ofProduct, kept[column], energies[column], Math.sqrt(squares[column]));
        }
    }

    private static void review(Start start, double productError, double kept, double energy, double directionLength) {
        // Each sum and each product rounds once, and the step along the image is no longer than both residuals.
        double rounded =
                Math.sqrt(start.energy) + 2 * Math.sqrt(energy) + kept * start.directionLength + directionLength;
        start.allowance += CAUTION * (productError + FloatBlocks.ROUNDING * rounded);
        start.weight = 1 + kept * start.weight;
        start.energy = energy;
        start.directionLength = directionLength;
        if (CAUTION * directionLength / start.weight + start.allowance <= start.threshold) {
            start.verdict = Verdict.PASSED;
        } else if (!(start.allowance <= LARGEST_SHARE * start.threshold) && ++start.stepsBeyond > MOST_STEPS_BEYOND) {
            start.verdict = Verdict.IMPRECISE;
        }
    }

    private boolean needsPrecision(int column) {
        Start start = starts[column];
        return STEPS_TO_SHARE_IT * start.lastStep * start.directionLength * productError(column, false)
                > PLANNED_SHARE * start.threshold - start.allowance;
    }

    private double productError(int column, boolean precise) {
        return Math.abs(ofGraph[column]) * pencil.graph.roundingBound(precise)
                + Math.abs(ofCandidate[column]) * pencil.candidate.roundingBound(precise);
    }

    /** Four columns. Its matrix is D − N/θ. */
    private final class End implements BoundTest {
        private final int first;
        private final float[] ofNumerator;
        private final float[] ofDenominator;

        End(int first, float[] ofNumerator, float[] ofDenominator) {
            this.first = first;
            this.ofNumerator = ofNumerator;
            this.ofDenominator = ofDenominator;
        }

        @Override
        public void begin(Job job, double upperBound, double failure, long seed) {
            // Rounded to the side that is harder to pass.
            Arrays.fill(ofNumerator, first, first + STARTS, Math.nextDown((float) (-1 / upperBound)));
            Arrays.fill(ofDenominator, first, first + STARTS, 1);
            double[][] drawn = new double[STARTS][];
            job.forEach(STARTS, start -> drawn[start] = pencil.draw(job, Hashing.hash(seed, start)));
            double[] energies = FloatBlocks.dotsAfter(job, residual, residual, (from, to) -> {
                for (int node = from; node < to; node++) {
                    for (int start = 0; start < STARTS; start++) {
                        residual[node * WIDTH + first + start] = (float) drawn[start][node];
                        direction[node * WIDTH + first + start] = (float) drawn[start][node];
                    }
                }
            });
            for (int column = first; column < first + STARTS; column++) {
                Start start = new Start();
                start.verdict = Verdict.OPEN;
                start.threshold = Math.pow(failure, 1.0 / STARTS) * Math.sqrt(Math.PI / 2);
                start.energy = energies[column];
                start.directionLength = Math.sqrt(start.energy);
                start.allowance = CAUTION * FloatBlocks.ROUNDING * start.directionLength;
                starts[column] = start;
            }
        }

        @Override
        public Verdict verdict() {
            return List.of(Verdict.REFUTED, Verdict.IMPRECISE, Verdict.OPEN).stream()
                    .filter(verdict -> columnWith(verdict) >= 0)
                    .findFirst()
                    .orElse(Verdict.PASSED);
        }

        @Override
        public double[] witness() {
            int column = columnWith(Verdict.REFUTED);
            return IntStream.range(0, pencil.nodeCount())
                    .mapToDouble(node -> pencil.potential(node, direction[node * WIDTH + column]))
                    .toArray();
        }

        @Override
        public List<Probe> waiting() {
            return List.of();
        }

        @Override
        public void end() {
            Arrays.fill(starts, first, first + STARTS, new Start());
        }

        private int columnWith(Verdict verdict) {
            return IntStream.range(first, first + STARTS)
                    .filter(column -> starts[column].verdict == verdict)
                    .findFirst()
                    .orElse(-1);
        }
    }
}
