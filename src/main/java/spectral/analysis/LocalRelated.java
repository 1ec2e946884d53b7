package spectral.analysis;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import spectral.api.Internal;
import spectral.live.HeldTies;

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
public record LocalRelated(HeldTies graph, IntToLongFunction ids, Int2DoubleMap sources, int topK, boolean normalized) {
    private static final long MOST_VISITS = 2_000_000;
    // A global solve takes about ten passes, each much quicker than a visit here.
    private static final int MOST_VISITS_PER_EDGE = 2;
    private static final double LEAST_TOLERANCE = 1000 * HeldTies.RELATIVE_ERROR;

    public Optional<List<Related.Score>> byWeight() {
        if ((normalized && !graph.knowsDegrees())
                || sources.keySet().intStream().mapToLong(graph::work).sum() > MOST_VISITS) {
            return Optional.empty();
        }
        Int2DoubleOpenHashMap ties = new Int2DoubleOpenHashMap();
        for (int source : sortedSources()) {
            double weight = sources.get(source);
            graph.forEachNeighbour(source, (other, tie) -> ties.addTo(other, weight * tie));
        }
        return Optional.of(best(ties, 0));
    }

    public Optional<List<Related.Score>> byPageRank(double damping, double tolerance) {
        if (!graph.knowsDegrees()
                || tolerance < LEAST_TOLERANCE
                || !Double.isFinite(sources.values().doubleStream().sum())) {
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

    private int[] sortedSources() {
        return sources.keySet().intStream().sorted().toArray();
    }

    private List<Related.Score> best(Int2DoubleOpenHashMap values, double errorPerDegree) {
        Comparator<Related.Score> worstFirst =
                Comparator.comparingDouble(Related.Score::score).thenComparingLong(row -> -ids.applyAsLong(row.node()));
        PriorityQueue<Related.Score> rows = new PriorityQueue<>(worstFirst);
        values.int2DoubleEntrySet().fastForEach(entry -> {
            int node = entry.getIntKey();
            double score = entry.getDoubleValue() / (normalized ? graph.degree(node) : 1);
            if (score > 0 && (rows.size() < topK || score >= rows.element().score()) && !sources.containsKey(node)) {
                double unsettled =
                        errorPerDegree == 0 || normalized ? errorPerDegree : errorPerDegree * graph.degree(node);
                rows.add(new Related.Score(node, score, unsettled + HeldTies.RELATIVE_ERROR * (score + 2 * unsettled)));
                if (rows.size() > topK) {
                    rows.remove();
                }
            }
        });
        return rows.stream().sorted(worstFirst.reversed()).toList();
    }

    private final class Push {
        private final double damping;
        private final Int2DoubleOpenHashMap settled = new Int2DoubleOpenHashMap();
        private final Int2DoubleOpenHashMap residuals = new Int2DoubleOpenHashMap();
        private long visitsLeft = Math.min(MOST_VISITS, MOST_VISITS_PER_EDGE * graph.edgeCount());

        Push(double damping) {
            this.damping = damping;
            double total = sources.values().doubleStream().sum();
            IntStream.of(sortedSources()).forEach(source -> residuals.put(source, sources.get(source) / total));
        }

        double largestRatio() {
            double[] largest = {0};
            residuals
                    .int2DoubleEntrySet()
                    .fastForEach(entry -> largest[0] =
                            Math.max(largest[0], entry.getDoubleValue() / graph.degree(entry.getIntKey())));
            return largest[0];
        }

        /** Returns false if the visits are used up. */
        boolean settleAbove(double threshold) {
            IntArrayFIFOQueue waiting = new IntArrayFIFOQueue();
            residuals.int2DoubleEntrySet().fastForEach(entry -> {
                if (entry.getDoubleValue() > threshold * graph.degree(entry.getIntKey())) {
                    waiting.enqueue(entry.getIntKey());
                }
            });
            visitsLeft -= 1 + residuals.size() / 4;
            while (!waiting.isEmpty() && (visitsLeft -= graph.work(waiting.firstInt())) > 0) {
                int node = waiting.dequeueInt();
                double mass = residuals.put(node, 0);
                settled.addTo(node, (1 - damping) * mass);
                double perWeight = damping * mass / graph.degree(node);
                graph.forEachNeighbour(node, (other, weight) -> {
                    double before = residuals.addTo(other, perWeight * weight);
                    double limit = threshold * graph.degree(other);
                    if (before <= limit && before + perWeight * weight > limit) {
                        waiting.enqueue(other);
                    }
                });
            }
            return visitsLeft > 0;
        }
    }
}
