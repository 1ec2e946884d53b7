package spectral.analysis;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import spectral.api.Internal;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.linalg.Vectors;
import spectral.operator.Heaviest;
import spectral.operator.Local;
import spectral.operator.Neighbourhoods;

/**
 * The nodes that are most closely tied to some sources, best first, by personalised PageRank or by their direct ties.
 *
 * <p>PageRank is D·x for the x of a {@link Diffusion} from the sources. With a residual r, the score of a node v is off by at most
 * min(dᵥ·max|r/d|, ‖r‖₁)/(1 − α), which is proved; a margin for rounding is added. It takes about ten passes over the graph, and heap only.
 *
 * @param wanted which nodes may have a row
 * @param normalized whether scores are divided by the nodes' degrees
 */
@Internal
public record Related(Local graph, SourceWeights sources, IntPredicate wanted, int topK, boolean normalized) {
    // Far above what the sums of a pass lose, as a share of the largest term.
    private static final double ROUNDING = 1e-13;
    // Scores this close count as equal, and the lower node wins.
    static final double TIE = 1e-12;

    /** The true score lies within {@code error} of this one. */
    public record Score(int node, double score, double error) {}

    /** From rows in a unit to true ones. Rows that tie get one score. A score that underflows gets no row, unless all would. */
    static List<Score> scaled(List<Score> rows, int exponent) {
        if (!rows.isEmpty()
                && !(Math.scalb(rows.get(0).score, exponent) > 0
                        && Double.isFinite(Math.scalb(rows.get(0).score, exponent)))) {
            throw new InputException(
                    "The scores lie beyond the range of floating point. Bring the weights of the sources, or those of the graph, nearer to 1.");
        }
        List<Score> scaled = new ArrayList<>();
        double score = Double.POSITIVE_INFINITY;
        for (Score row : rows) {
            score = Math.min(score, row.score);
            if (Math.scalb(score, exponent) > 0) {
                scaled.add(new Score(
                        row.node,
                        Math.scalb(score, exponent),
                        Math.scalb(row.error + (row.score - score), exponent) + Double.MIN_VALUE));
            }
        }
        return scaled;
    }

    public List<Score> byWeight(Job job) {
        Int2DoubleOpenHashMap ties = new Int2DoubleOpenHashMap();
        try (Job scratch = job.scope()) {
            Neighbourhoods neighbourhoods = graph.neighbourhoods(scratch).get();
            for (int source : sources.byNode().keySet().intStream().sorted().toArray()) {
                job.progress().stopIfCancelled();
                double weight = sources.byNode().get(source);
                neighbourhoods.forEachNeighbour(source, (other, tie) -> ties.addTo(other, weight * tie));
            }
        }
        double[] degrees = graph.degrees();
        boolean exact = sources.byNode().size() == 1 && !normalized;
        double error = (exact ? graph.weightTolerance() : 10 * ROUNDING) + Math.ulp(1.0);
        return scaled(
                best(ties.keySet().intStream(), node -> ties.get(node) / (normalized ? degrees[node] : 1)).stream()
                        .map(found -> new Score(found.node, found.score, error * found.score))
                        .toList(),
                sources.unitExponent() + (normalized ? 0 : graph.unitExponent()));
    }

    /** Goes on until no score is off by more than {@code tolerance} times the last row's, or until rounding allows no less. */
    public List<Score> byPageRank(Job job, double damping, double tolerance) {
        double[] degrees = graph.degrees();
        double total = sources.total();
        Diffusion diffusion = new Diffusion(job, graph, degrees, damping, 1);
        Diffusion.Demands demands = block -> sources.byNode()
                .int2DoubleEntrySet()
                .forEach(source ->
                        block.values()[source.getIntKey()] += (1 - damping) * (source.getDoubleValue() / total));
        diffusion.restart(demands, node -> true);
        for (int step = 1; ; step++) {
            job.progress().report("PageRank", step / (step + 10.0));
            diffusion.step();
            boolean last = step >= 2 * diffusion.stepsToRounding()
                    || (diffusion.errorBound()
                                    <= ROUNDING
                                            * Vectors.largestSize(
                                                    diffusion.solution().values())
                            && residualSum(diffusion) <= ROUNDING);
            if (last || isPrecise(diffusion, degrees, damping, tolerance)) {
                diffusion.restart(demands, node -> true);
                if (last || isPrecise(diffusion, degrees, damping, tolerance)) {
                    IntToDoubleFunction errors = errors(diffusion, degrees, damping);
                    return scaled(
                            ranked(diffusion, degrees).stream()
                                    .map(found -> new Score(found.node, found.score, errors.applyAsDouble(found.node)))
                                    .toList(),
                            normalized ? -graph.unitExponent() : 0);
                }
            }
        }
    }

    private boolean isPrecise(Diffusion diffusion, double[] degrees, double damping, double tolerance) {
        List<Score> rows = ranked(diffusion, degrees);
        double[] x = diffusion.solution().values();
        double[] residual = diffusion.residual().values();
        // Too few rows are all that there are only once the iteration has stopped meeting new nodes.
        if (rows.size() < topK
                && IntStream.range(0, x.length)
                        .anyMatch(node ->
                                !sources.contains(node) && x[node] <= 0 && (x[node] < 0 || residual[node] != 0))) {
            return false;
        }
        IntToDoubleFunction errors = errors(diffusion, degrees, damping);
        double allowed = rows.isEmpty() ? Double.POSITIVE_INFINITY : tolerance * rows.get(rows.size() - 1).score;
        return IntStream.range(0, x.length)
                .allMatch(
                        node -> degrees[node] == 0 || errors.applyAsDouble(node) <= allowed || sources.contains(node));
    }

    private List<Score> ranked(Diffusion diffusion, double[] degrees) {
        double[] x = diffusion.solution().values();
        return best(IntStream.range(0, x.length), node -> normalized ? x[node] : degrees[node] * x[node]);
    }

    private IntToDoubleFunction errors(Diffusion diffusion, double[] degrees, double damping) {
        double perDegree = diffusion.errorBound()
                + ROUNDING * Vectors.largestSize(diffusion.solution().values()) / (1 - damping);
        double inAll = (residualSum(diffusion) + ROUNDING) / (1 - damping);
        return node ->
                normalized ? Math.min(perDegree, inAll / degrees[node]) : Math.min(degrees[node] * perDegree, inAll);
    }

    private static double residualSum(Diffusion diffusion) {
        return Arrays.stream(diffusion.residual().values()).map(Math::abs).sum();
    }

    private List<Score> best(IntStream nodes, IntToDoubleFunction scores) {
        Heaviest selection = new Heaviest(Math.min(topK, graph.nodeCount()), TIE);
        nodes.forEach(node -> {
            double score = scores.applyAsDouble(node);
            if (score > 0 && selection.wouldKeep(node, score) && !sources.contains(node) && wanted.test(node)) {
                selection.offer(node, score);
            }
        });
        List<Score> rows = new ArrayList<>();
        selection.drain((node, score) -> rows.add(new Score(node, score, 0)));
        Collections.reverse(rows);
        return rows;
    }
}
