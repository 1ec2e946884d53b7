package spectral.analysis;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import spectral.api.Internal;
import spectral.live.HeldTies;
import spectral.operator.Heaviest;

/**
 * What {@link Related} finds, from the sources' surroundings alone, so in a time that does not grow with the graph. It gives up once that
 * takes more than a few million visits, or where it would need what the graph does not know.
 *
 * <p>PageRank is pushed outwards, as by Andersen, Chung and Lang. With r the mass that has not settled, a node's score is too low by at most
 * dᵥ·max(r/d), which is proved.
 *
 * @param ids settle ties, for the lower
 */
@Internal
public record LocalRelated(
        HeldTies graph,
        IntToLongFunction ids,
        SourceWeights sources,
        IntPredicate wanted,
        int topK,
        boolean normalized) {
    private static final long MOST_VISITS = 2_000_000;
    // A global solve takes about ten passes, each much quicker than a visit here.
    private static final int MOST_VISITS_PER_EDGE = 2;
    private static final double LEAST_TOLERANCE = 1000 * HeldTies.RELATIVE_ERROR;

    public Optional<List<Related.Score>> byWeight() {
        if ((normalized && !graph.knowsDegrees())
                || sources.byNode().keySet().intStream().mapToLong(graph::work).sum() > MOST_VISITS) {
            return Optional.empty();
        }
        Int2DoubleOpenHashMap ties = new Int2DoubleOpenHashMap();
        for (int source : sortedSources()) {
            double weight = sources.byNode().get(source);
            graph.forEachNeighbour(source, (other, tie) -> ties.addTo(other, weight * tie));
        }
        // Any other range takes the unit of a copy.
        return ties.values().doubleStream().allMatch(LocalRelated::isModerate)
                        && (!normalized || isModerate(graph.largestDegree()))
                ? Optional.of(Related.scaled(best(ties, 0), sources.unitExponent()))
                : Optional.empty();
    }

    public Optional<List<Related.Score>> byPageRank(double damping, double tolerance) {
        if (!graph.knowsDegrees() || tolerance < LEAST_TOLERANCE || !isModerate(graph.largestDegree())) {
            return Optional.empty();
        }
        Push push = new Push(damping);
        for (double threshold = push.largestRatio() / 2; push.settleAbove(threshold); ) {
            double left = push.largestRatio();
            List<Related.Score> rows = best(push.settled, left);
            double allowed = rows.size() < topK
                    ? 0
                    : (tolerance
                                    - 2
                                            * HeldTies.RELATIVE_ERROR
                                            * rows.get(0).score()
                                            / rows.get(topK - 1).score())
                            * rows.get(topK - 1).score()
                            / (normalized ? 1 : graph.largestDegree());
            if (left <= allowed / (1 + LEAST_TOLERANCE)) {
                return Optional.of(rows);
            }
            threshold = Math.max(left / 8, Math.min(left / 1.1, allowed / 1.001));
        }
        return Optional.empty();
    }

    private static boolean isModerate(double value) {
        return value > 1e-100 && value < 1e100;
    }

    private int[] sortedSources() {
        return sources.byNode().keySet().intStream().sorted().toArray();
    }

    private List<Related.Score> best(Int2DoubleOpenHashMap values, double errorPerDegree) {
        int[] nodes = values.keySet().toIntArray();
        IntToDoubleFunction scores = node -> values.get(node) / (normalized ? graph.degree(node) : 1);
        Heaviest selection = new Heaviest(Math.min(topK, nodes.length), Related.TIE, ids);
        for (int node : nodes) {
            double score = scores.applyAsDouble(node);
            if (score > 0 && selection.wouldKeep(node, score) && !sources.contains(node) && wanted.test(node)) {
                selection.offer(node, score);
            }
        }
        List<Related.Score> rows = new ArrayList<>();
        selection.drain((node, score) -> {
            double unsettled = errorPerDegree == 0 || normalized ? errorPerDegree : errorPerDegree * graph.degree(node);
            rows.add(new Related.Score(node, score, unsettled + HeldTies.RELATIVE_ERROR * (score + 2 * unsettled)));
        });
        Collections.reverse(rows);
        return rows;
    }

    private final class Push {
        private final double damping;
        private final Int2DoubleOpenHashMap settled = new Int2DoubleOpenHashMap();
        private final Int2DoubleOpenHashMap residuals = new Int2DoubleOpenHashMap();
        private long visitsLeft = Math.min(MOST_VISITS, MOST_VISITS_PER_EDGE * graph.edgeCount());

        Push(double damping) {
            this.damping = damping;
            double total = sources.total();
            IntStream.of(sortedSources())
                    .forEach(source -> residuals.put(source, sources.byNode().get(source) / total));
        }

        double largestRatio() {
            double[] largest = {0};
            residuals
                    .int2DoubleEntrySet()
                    .fastForEach(entry -> largest[0] =
                            Math.max(largest[0], entry.getDoubleValue() / graph.degree(entry.getIntKey())));
            return largest[0];
        }

        /** Returns false if the visits are used up. All nodes of a round push at once, so that two alike get equal scores. */
        boolean settleAbove(double threshold) {
            IntArrayList waiting = IntArrayList.toList(residuals
                    .keySet()
                    .intStream()
                    .filter(node -> residuals.get(node) > threshold * graph.degree(node)));
            visitsLeft -= 1 + residuals.size() / 4;
            while (!waiting.isEmpty()
                    && (visitsLeft -= waiting.intStream().mapToLong(graph::work).sum()) > 0) {
                int[] round = waiting.toIntArray();
                double[] masses = Arrays.stream(round)
                        .mapToDouble(node -> residuals.put(node, 0))
                        .toArray();
                waiting.clear();
                for (int i = 0; i < round.length; i++) {
                    settled.addTo(round[i], (1 - damping) * masses[i]);
                    double perWeight = damping * masses[i] / graph.degree(round[i]);
                    graph.forEachNeighbour(round[i], (other, weight) -> {
                        double before = residuals.addTo(other, perWeight * weight);
                        double limit = threshold * graph.degree(other);
                        if (before <= limit && before + perWeight * weight > limit) {
                            waiting.add(other);
                        }
                    });
                }
            }
            return visitsLeft > 0;
        }
    }
}
