package spectral.analysis;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import spectral.api.Internal;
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
 * @param sources the positive weight of each source, by node
 * @param normalized whether scores are divided by the nodes' degrees
 */
@Internal
public record Related(Local graph, Int2DoubleMap sources, int topK, boolean normalized) {
    // Far above what the sums of a pass lose, as a share of the largest term.
    private static final double ROUNDING = 1e-13;

    /** The true score lies within {@code error} of this one. */
    public record Score(int node, double score, double error) {}

    public List<Score> byWeight(Job job) {
        Int2DoubleOpenHashMap ties = new Int2DoubleOpenHashMap();
        try (Job scratch = job.scope()) {
            Neighbourhoods neighbourhoods = graph.neighbourhoods(scratch).get();
            for (int source : sources.keySet().intStream().sorted().toArray()) {
                job.progress().stopIfCancelled();
                double weight = sources.get(source);
                neighbourhoods.forEachNeighbour(source, (other, tie) -> ties.addTo(other, weight * tie));
            }
        }
        double[] degrees = graph.degrees();
        boolean exact = sources.size() == 1 && !normalized;
        double tolerance = exact ? graph.weightTolerance() : 10 * ROUNDING;
        return best(
                        ties.keySet().intStream(),
                        node -> normalized
                                ? ties.get(node) / degrees[node]
                                : Math.scalb(ties.get(node), graph.unitExponent()),
                        tolerance)
                .stream()
                .map(found -> new Score(found.node, found.score, (tolerance + Math.ulp(1.0)) * found.score))
                .toList();
    }

    /** Goes on until no score is off by more than {@code tolerance} times the last row's, or until rounding allows no less. */
    public List<Score> byPageRank(Job job, double damping, double tolerance) {
        double[] degrees = graph.degrees();
        double largest = sources.values().doubleStream().max().orElse(1);
        double total =
                sources.values().doubleStream().map(weight -> weight / largest).sum();
        Diffusion diffusion = new Diffusion(job, graph, degrees, damping, 1);
        Diffusion.Demands demands = (column, vector) -> sources.int2DoubleEntrySet()
                .forEach(source ->
                        vector[source.getIntKey()] += (1 - damping) * (source.getDoubleValue() / largest / total));
        diffusion.restart(demands, node -> true);
        for (int step = 1; ; step++) {
            job.progress().report("PageRank", step / (step + 10.0));
            diffusion.step();
            boolean last = step >= 2 * diffusion.stepsToRounding()
                    || (diffusion.errorBound() <= ROUNDING * Vectors.largestSize(diffusion.solution(0))
                            && residualSum(diffusion) <= ROUNDING);
            if (last || isPrecise(diffusion, degrees, damping, tolerance)) {
                diffusion.restart(demands, node -> true);
                if (last || isPrecise(diffusion, degrees, damping, tolerance)) {
                    IntToDoubleFunction errors = errors(diffusion, degrees, damping);
                    return ranked(diffusion, degrees).stream()
                            .map(found -> new Score(found.node, found.score, errors.applyAsDouble(found.node)))
                            .toList();
                }
            }
        }
    }

    private boolean isPrecise(Diffusion diffusion, double[] degrees, double damping, double tolerance) {
        List<Score> rows = ranked(diffusion, degrees);
        double[] x = diffusion.solution(0);
        double[] residual = diffusion.residual(0);
        // Too few rows are all that there are only once the iteration has stopped meeting new nodes.
        if (rows.size() < topK
                && IntStream.range(0, x.length)
                        .anyMatch(node ->
                                !sources.containsKey(node) && x[node] <= 0 && (x[node] < 0 || residual[node] != 0))) {
            return false;
        }
        IntToDoubleFunction errors = errors(diffusion, degrees, damping);
        double allowed = rows.isEmpty() ? Double.POSITIVE_INFINITY : tolerance * rows.get(rows.size() - 1).score;
        return IntStream.range(0, x.length)
                .allMatch(node ->
                        degrees[node] == 0 || errors.applyAsDouble(node) <= allowed || sources.containsKey(node));
    }

    private List<Score> ranked(Diffusion diffusion, double[] degrees) {
        double[] x = diffusion.solution(0);
        return best(
                IntStream.range(0, x.length),
                node -> normalized ? Math.scalb(x[node], -graph.unitExponent()) : degrees[node] * x[node],
                0);
    }

    private IntToDoubleFunction errors(Diffusion diffusion, double[] degrees, double damping) {
        double perDegree =
                diffusion.errorBound() + ROUNDING * Vectors.largestSize(diffusion.solution(0)) / (1 - damping);
        double inAll = (residualSum(diffusion) + ROUNDING) / (1 - damping);
        return node -> normalized
                ? Math.scalb(Math.min(perDegree, inAll / degrees[node]), -graph.unitExponent())
                : Math.min(degrees[node] * perDegree, inAll);
    }

    private static double residualSum(Diffusion diffusion) {
        return Arrays.stream(diffusion.residual(0)).map(Math::abs).sum();
    }

    private List<Score> best(IntStream nodes, IntToDoubleFunction scores, double tolerance) {
        Heaviest selection = new Heaviest(Math.min(topK, graph.nodeCount()), tolerance);
        nodes.forEach(node -> {
            double score = scores.applyAsDouble(node);
            if (score > 0 && selection.wouldKeep(node, score) && !sources.containsKey(node)) {
                selection.offer(node, score);
            }
        });
        List<Score> rows = new ArrayList<>();
        selection.drain((node, score) -> rows.add(new Score(node, score, 0)));
        Collections.reverse(rows);
        return rows;
    }
}
