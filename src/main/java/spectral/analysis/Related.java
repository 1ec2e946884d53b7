package spectral.analysis;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import spectral.api.Internal;
import spectral.graph.Job;
import spectral.linalg.Vectors;
import spectral.operator.Local;
import spectral.operator.Neighbourhoods;

/**
 * The nodes that are most closely tied to some sources, best first, by personalised PageRank or by their direct ties.
 *
 * <p>Where single nodes are at hand, PageRank is first {@linkplain Push pushed} from the sources, for as long as that is cheaper than a pass
 * or two. Otherwise it is D·x for the x of a {@link Diffusion}. With a residual r, the score of a node v is then off by at most
 * min(dᵥ·max|r/d|, ‖r‖₁)/(1 − α), which is proved; a margin for rounding is added. That takes about ten passes over the graph, and heap only.
 *
 * @param normalized whether scores are divided by the nodes' degrees
 */
@Internal
public record Related(Local graph, SourceWeights sources, Ranking ranking, boolean normalized) {
    /** A diffusion's vectors, the degrees and what an operator keeps. */
    public static final long HEAP_BYTES_PER_NODE = 20L * Double.BYTES;

    // Far above what the sums of a pass lose, as a share of the largest term.
    private static final double ROUNDING = 1e-13;

    /** The true score lies within {@code error} of this one. */
    public record Score(int node, double score, double error) {}

    public List<Score> byWeight(Job job) {
        Int2DoubleOpenHashMap ties = new Int2DoubleOpenHashMap();
        try (Job scratch = job.scope()) {
            Neighbourhoods neighbourhoods = graph.neighbourhoods(scratch).get();
            sources.byNode().forEach((source, weight) -> {
                job.progress().stopIfCancelled();
                double own = weight;
                neighbourhoods.forEachNeighbour(source, (other, tie) -> ties.addTo(other, own * tie));
            });
        }
        IntToDoubleFunction divisors = normalized ? graph.degreeByNode() : node -> 1;
        boolean exact = sources.byNode().size() == 1 && !normalized;
        double error = (exact ? graph.weightTolerance() : 10 * ROUNDING) + Math.ulp(1.0);
        List<Score> rows = ranking.best(
                sources, ties.keySet().toIntArray(), node -> ties.get(node) / divisors.applyAsDouble(node));
        return Ranking.finished(
                rows, row -> error * row.score, sources.unitExponent() + (normalized ? 0 : graph.unitExponent()));
    }

    /** Goes on until no score is off by more than {@code tolerance} times the last row's, or until rounding allows no less. */
    public List<Score> byPageRank(Job job, double damping, double tolerance) {
        Optional<List<Score>> pushed = Double.isNaN(graph.degreeBoundIfAtHand())
                ? Optional.empty()
                : new Push(job, this, damping).rows(tolerance);
        return pushed.orElseGet(() -> new Solve(job, damping, tolerance).rows());
    }

    private final class Solve {
        private final Job job;
        private final double damping;
        private final double tolerance;
        private final double[] degrees = graph.degrees();
        private final int[] candidates = IntStream.range(0, degrees.length)
                .filter(node -> degrees[node] > 0 && !sources.contains(node))
                .toArray();
        // What the largest error is, as a multiple of that per degree.
        private final double largestFactor = normalized
                ? 1
                : Arrays.stream(candidates)
                        .mapToDouble(node -> degrees[node])
                        .max()
                        .orElse(0);
        private final Diffusion diffusion;
        private List<Score> rows = List.of();
        private double errorPerDegree;
        private double errorInAll;

        Solve(Job job, double damping, double tolerance) {
            this.job = job;
            this.damping = damping;
            this.tolerance = tolerance;
            diffusion = new Diffusion(job, graph, degrees, damping, 1);
        }

        List<Score> rows() {
            double total = sources.total();
            Diffusion.Demands demands = block -> sources.byNode()
                    .forEach((source, weight) ->
                            block.set(source, 0, block.get(source, 0) + (1 - damping) * (weight / total)));
            diffusion.restart(demands, node -> true);
            for (int step = 1; ; step++) {
                job.progress().report("PageRank", step / (step + 10.0));
                diffusion.step();
                boolean last = boundErrors() || step >= 2 * diffusion.stepsToRounding();
                if (last || isPrecise()) {
                    diffusion.restart(demands, node -> true);
                    boundErrors();
                    if (isPrecise() || last) {
                        rank();
                        return Ranking.finished(rows, row -> error(row.node), normalized ? -graph.unitExponent() : 0);
                    }
                }
            }
        }

        /** Returns whether they are down to rounding. */
        private boolean boundErrors() {
            double sum = 0;
            for (double residual : diffusion.residual().values()) {
                sum += Math.abs(residual);
            }
            double rounding =
                    ROUNDING * Vectors.largestSize(diffusion.solution().values());
            double bound = diffusion.errorBound();
            errorPerDegree = bound + rounding / (1 - damping);
            errorInAll = (sum + ROUNDING) / (1 - damping);
            return bound <= rounding && sum <= ROUNDING;
        }

        private double error(int node) {
            return normalized
                    ? Math.min(errorPerDegree, errorInAll / degrees[node])
                    : Math.min(degrees[node] * errorPerDegree, errorInAll);
        }

        private void rank() {
            double[] x = diffusion.solution().values();
            rows = ranking.best(sources, candidates, node -> normalized ? x[node] : degrees[node] * x[node]);
        }

        private boolean isPrecise() {
            // PageRank sums to 1, which bounds the last row with no ranking.
            if (!normalized && Math.min(largestFactor * errorPerDegree, errorInAll) > tolerance) {
                return false;
            }
            rank();
            double[] x = diffusion.solution().values();
            double[] residual = diffusion.residual().values();
            // Too few rows are all that there are only once the iteration has stopped meeting new nodes.
            if (rows.size() < ranking.topK()
                    && Arrays.stream(candidates)
                            .anyMatch(node -> x[node] <= 0 && (x[node] < 0 || residual[node] != 0))) {
                return false;
            }
            double allowed = rows.isEmpty() ? Double.POSITIVE_INFINITY : tolerance * rows.get(rows.size() - 1).score;
            return Arrays.stream(candidates).allMatch(node -> error(node) <= allowed);
        }
    }
}
