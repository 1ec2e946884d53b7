package spectral.ranking;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import spectral.graph.Components;
import spectral.graph.Job;
import spectral.linalg.Kernels;
import spectral.operator.GraphOperator;
import spectral.operator.Neighbourhoods;
import spectral.operator.WithNeighbourhoods;

/**
 * Labels for all nodes from those of a few. The known nodes are held fixed, and each label is spread from them by a
 * {@link Diffusion}. With S a label's share of a node's scores, μ its mean share and π its share of the known nodes, the highest
 * (S − μ)/√μ + 0.2·π wins. Centring is the idea of Poisson learning (Calder, Cook, Thorpe and Slepčev 2020). Labels go up to eight at a time on each thread, so memory
 * does not grow with their number.
 *
 * <p>Scores fall steeply with distance, and one solve cannot hold them all to a useful share of their size. So the sum
 * over all labels is solved first, in stages: each settles the nodes whose score is far above its error, and the next
 * goes on with the rest alone. Every label then takes the same stages. A node that is too far for all of them takes the
 * label of the nearest settled node.
 *
 * @param labels numbered from 0, or {@link #NONE} in a component with no known node
 * @param confidences the winner's share of all scores; 1 at a known node, and NaN where no stage reached
 */
public record Propagation(int[] labels, double[] confidences, int passes) {
    public static final int NONE = -1;
    public static final long HEAP_BYTES_PER_NODE_AND_THREAD =
            (Diffusion.VECTORS_PER_COLUMN + 3L) * Kernels.WIDTH * Double.BYTES;

    // At 0 no label would leave its node. This gives the limit, in which the nearest labels share the confidence.
    private static final double LEAST_DAMPING = 1e-6;

    /**
     * Spreads the known labels over the graph.
     *
     * @param known has {@link #NONE} where the label is not known
     * @param balanced if false, the highest share wins
     */
    public static Propagation of(Job job, WithNeighbourhoods graph, int[] known, double damping, boolean balanced) {
        try (Job scratch = job.scope()) {
            return new Solver(scratch, graph, known, Math.max(LEAST_DAMPING, damping), balanced).run();
        }
    }

    private static final class Solver {
        // A score is settled once its error is below this share of it. The bound is loose, and true errors are far
        // smaller.
        private static final double SETTLED = 1e-3;
        private static final double ROUNDING = 1e-12;
        private static final int MOST_STAGES = 24;
        // Below this, the squares of a stage's residuals would underflow.
        private static final double LEAST_ENERGY = 1e-250;
        private static final int NEVER = Integer.MAX_VALUE;
        private static final double WEIGHT_OF_PRIOR = 0.2;

        private final Job job;
        private final WithNeighbourhoods graph;
        private final GraphOperator product;
        private final int[] known;
        private final double damping;
        private final double[] degrees;
        private final boolean balanced;
        // Of the known nodes, by label.
        private final int[] counts;
        // The stage that settles each node, and each stage's bound on the error.
        private final int[] stages;
        private final DoubleArrayList goals = new DoubleArrayList();
        private final int[] labels;
        private final double[] best;
        private final double[] shares;
        private final AtomicInteger passes = new AtomicInteger();

        Solver(Job job, WithNeighbourhoods graph, int[] known, double damping, boolean balanced) {
            this.job = job;
            this.graph = graph;
            product = graph.forManyPasses(job);
            this.known = known;
            this.damping = damping;
            degrees = graph.degrees();
            counts = new int[Arrays.stream(known).max().orElse(NONE) + 1];
            Arrays.stream(known).filter(label -> label != NONE).forEach(label -> counts[label]++);
            this.balanced = balanced;
            stages = new int[known.length];
            labels = new int[known.length];
            best = new double[known.length];
            shares = new double[known.length];
            Arrays.fill(labels, NONE);
            Arrays.fill(best, Double.NEGATIVE_INFINITY);
        }

        Propagation run() {
            Components components = graph.components(job);
            BitSet seeded = new BitSet();
            IntStream.range(0, known.length)
                    .filter(node -> known[node] != NONE)
                    .forEach(node -> seeded.set(components.find(node)));
            Arrays.setAll(
                    stages,
                    node -> seeded.get(components.find(node)) && degrees[node] > 0 && known[node] == NONE
                            ? NEVER
                            : NONE);
            double[] totals = solveForAll();
            int count = counts.length;
            int blocks = (count + Kernels.WIDTH - 1) / Kernels.WIDTH;
            job.forEach(blocks, block -> {
                job.progress().report("labels", (block + 1.0) / (blocks + 1));
                solveFor(block * Kernels.WIDTH, Math.min(count, (block + 1) * Kernels.WIDTH), totals);
            });
            Arrays.setAll(labels, node -> known[node] == NONE ? labels[node] : known[node]);
            Arrays.setAll(shares, node -> known[node] != NONE ? 1 : labels[node] == NONE ? Double.NaN : shares[node]);
            copyToFarNodes();
            return new Propagation(labels, shares, passes.get());
        }

        private double[] solveForAll() {
            Diffusion diffusion = Diffusion.damped(job, product, degrees, damping, 1);
            double[] x = diffusion.solution().values();
            for (int stage = 0; stage < MOST_STAGES; stage++) {
                int[] open = IntStream.range(0, x.length)
                        .filter(node -> stages[node] == NEVER)
                        .toArray();
                begin(diffusion, stage, node -> known[node] == NONE ? NONE : 0);
                double start = diffusion.errorBound();
                double size = Arrays.stream(open)
                        .mapToDouble(node -> diffusion.residual().values()[node]
                                * (diffusion.residual().values()[node] / degrees[node]))
                        .sum();
                if (!(size > LEAST_ENERGY)) {
                    break;
                }
                for (int step = 0;
                        step < diffusion.stepsToRounding()
                                && !diffusion.isWithin(Math.max(ROUNDING * start, SETTLED * least(x, open)));
                        step++) {
                    step(diffusion);
                }
                double goal = Math.max(diffusion.errorBound(), Math.max(ROUNDING * start, SETTLED * least(x, open)));
                goals.add(goal);
                for (int node : open) {
                    stages[node] = SETTLED * x[node] >= goal ? stage : NEVER;
                }
            }
            return x;
        }

        private void solveFor(int from, int to, double[] totals) {
            Diffusion diffusion = Diffusion.damped(job, product.forAnotherThread(), degrees, damping, to - from);
            for (int stage = 0; stage < goals.size(); stage++) {
                begin(diffusion, stage, node -> known[node] >= from && known[node] < to ? known[node] - from : NONE);
                for (int step = 0;
                        step < 2 * diffusion.stepsToRounding() && !diffusion.isWithin(goals.getDouble(stage));
                        step++) {
                    step(diffusion);
                }
            }
            for (int label = from; label < to; label++) {
                compete(label, diffusion.solution().column(label - from), totals);
            }
        }

        /** Nodes that no stage has settled have no shares, and count in no mean. */
        private synchronized void compete(int label, double[] scores, double[] totals) {
            int[] settled = IntStream.range(0, scores.length)
                    .filter(node -> stages[node] != NEVER && stages[node] != NONE)
                    .toArray();
            IntStream.of(settled).forEach(node -> scores[node] = Math.max(0, Math.min(1, scores[node] / totals[node])));
            double knownCount = IntStream.of(counts).sum();
            double mean = (counts[label]
                            + IntStream.of(settled)
                                    .mapToDouble(node -> scores[node])
                                    .sum())
                    / (knownCount + settled.length);
            for (int node : settled) {
                double merit = balanced
                        ? (scores[node] - mean) / Math.sqrt(mean) + WEIGHT_OF_PRIOR * counts[label] / knownCount
                        : scores[node];
                // The lower label wins a tie, whichever thread comes first.
                if (scores[node] > 0 && (merit > best[node] || (merit == best[node] && label < labels[node]))) {
                    best[node] = merit;
                    shares[node] = scores[node];
                    labels[node] = label;
                }
            }
        }

        /** What an earlier stage left at the nodes that it did not settle is noise, and goes. */
        private void begin(Diffusion diffusion, int stage, IntUnaryOperator columnOf) {
            diffusion
                    .solution()
                    .setScaled(
                            IntStream.of(stages)
                                    .mapToDouble(own -> own < stage ? 1 : 0)
                                    .toArray(),
                            diffusion.solution());
            for (int node = 0; node < known.length; node++) {
                if (columnOf.applyAsInt(node) != NONE) {
                    diffusion.solution().set(node, columnOf.applyAsInt(node), 1);
                }
            }
            diffusion.restart(none -> {}, node -> stages[node] >= stage);
        }

        private void step(Diffusion diffusion) {
            diffusion.step();
            passes.incrementAndGet();
        }

        private static double least(double[] x, int[] nodes) {
            double least = Double.POSITIVE_INFINITY;
            for (int node : nodes) {
                least = x[node] < least ? x[node] : least;
            }
            return least;
        }

        /** Breadth first. */
        private void copyToFarNodes() {
            long[] left = {
                IntStream.range(0, labels.length)
                        .filter(node -> stages[node] != NONE && labels[node] == NONE)
                        .count()
            };
            if (left[0] == 0) {
                return;
            }
            try (Job scratch = job.scope()) {
                Neighbourhoods neighbourhoods = graph.neighbourhoods(scratch).get();
                IntArrayList queue =
                        IntArrayList.toList(IntStream.range(0, labels.length).filter(node -> labels[node] != NONE));
                for (int at = 0; at < queue.size() && left[0] > 0; at++) {
                    job.progress().stopIfCancelled();
                    int from = queue.getInt(at);
                    neighbourhoods.forEachNeighbour(from, (other, weight) -> {
                        if (labels[other] == NONE) {
                            labels[other] = labels[from];

                            queue.add(other);
                            left[0]--;
                        }
                    });
                }
            }
        }
    }
}
