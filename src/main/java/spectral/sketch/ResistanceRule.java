package spectral.sketch;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a relationship with a probability of rate × weight × resistance, as far as its pair is visible.
 *
 * <p>The rule outlives the graph that it was made for. Inserts only lower resistances, so it stays safe under them, as
 * in Kelner and Levin's argument. {@link Upkeep} answers for deletes.
 */
final class ResistanceRule {
    // A cut's sample has no degree matching to steady it, and here no certificate to catch it.
    private static final double THIN_CUT_BOOST = 2;

    // Losing one of a node's few weighty edges costs more than keeping them all.
    private static final double NEARLY_CERTAIN = 0.75;

    // A node that drew few edges has its rate raised, in steps of an eighth of a doubling, up to eight times.
    private static final int STEPS_PER_DOUBLING = 8;
    private static final int RAISE_STEPS = 3 * STEPS_PER_DOUBLING;
    private static final double LEAST_SHARE_OF_EXPECTED = 0.9;

    // Sums are in fixed point, so that the order in which entries were recovered changes no bit.
    private static final double UNIT = 1 << 24;

    // One step less or two more. Measured on groups: that spares one to two thirds of a decode's writes, at the same ε.
    private static final double LEAST_INHERITED = 0.89;
    private static final double MOST_INHERITED = 1.25;

    private final Visibility visibility;
    private final Resistances resistances;
    private final double rate;
    private final double[] mantissas;
    private final double[] nodeResistances;
    private final double[] raises;
    private final LongSet certainPairs = new LongOpenHashSet();

    /** The recovery is sorted by pair. A node keeps what it had in an earlier rule if that is near, so that few weights change. */
    ResistanceRule(
            Recovery recovery,
            Visibility visibility,
            Resistances resistances,
            double rate,
            ToDoubleFunction<Entry> threshold,
            @Nullable ResistanceRule earlier) {
        this.visibility = visibility;
        this.resistances = resistances;
        this.rate = rate;
        int nodeCount = resistances.degrees().length;
        mantissas = new double[nodeCount];
        raises = new double[nodeCount];

        averageMantissas(recovery);
        nodeResistances = new double[nodeCount];
        Arrays.setAll(nodeResistances, node -> mantissas[node] / resistances.degrees()[node]);
        inherit(nodeResistances, earlier == null ? null : earlier.nodeResistances);
        raiseNodesThatDrewFew(recovery, threshold);
        inherit(raises, earlier == null ? null : earlier.raises);
        findCertainPairs(recovery);
    }

    Resistances resistances() {
        return resistances;
    }

    double rate() {
        return rate;
    }

    /** Depends on the entry's ends and class alone. */
    double probability(Entry entry) {
        if (!resistances.areConnected(entry.low(), entry.high())) {
            return 1;
        }
        double visible = visibility.probability(entry);
        double raised = wantedProbability(entry) * Math.max(raises[entry.low()], raises[entry.high()]);
        return raised < Math.min(visible, NEARLY_CERTAIN) && !certainPairs.contains(entry.pair()) ? raised : visible;
    }

    /** The probability may not depend on the weight within its class, so each node's typical one stands in for it. */
    private double wantedProbability(Entry entry) {
        int low = entry.low();
        int high = entry.high();
        double resistance = nodeResistances[low]
                + nodeResistances[high]
                + THIN_CUT_BOOST * (mantissas[low] + mantissas[high]) / 2 * resistances.ofThinCuts(low, high);
        return rate * Math.scalb(resistance, entry.weightClass());
    }

    private static void inherit(double[] values, double @Nullable [] earlier) {
        for (int node = 0; earlier != null && node < Math.min(values.length, earlier.length); node++) {
            double ratio = earlier[node] / values[node];
            values[node] = ratio > LEAST_INHERITED && ratio < MOST_INHERITED ? earlier[node] : values[node];
        }
    }

    private void averageMantissas(Recovery recovery) {
        long[] sums = new long[mantissas.length];
        long[] counts = new long[mantissas.length];
        recovery.forEachEntry(entry -> {
            if (entry.mantissa() < 2) {
                for (int node : new int[] {entry.low(), entry.high()}) {
                    sums[node] += (long) (entry.mantissa() * UNIT);
                    counts[node]++;
                }
            }
        });
        // Rounded, so that a few changed edges seldom move it.
        Arrays.setAll(mantissas, node -> counts[node] == 0 ? 1 : Math.rint(8 * sums[node] / UNIT / counts[node]) / 8);
    }

    private void raiseNodesThatDrewFew(Recovery recovery, ToDoubleFunction<Entry> threshold) {
        long[] expected = new long[raises.length];
        int[][] keptFromStep = new int[RAISE_STEPS][raises.length];
        recovery.forEachEntry(entry -> {
            if (!visibility.sees(entry)) {
                return;
            }
            double wanted = wantedProbability(entry);
            if (wanted < NEARLY_CERTAIN) {
                double step = Math.max(
                        0,
                        Math.ceil(
                                Math.log(threshold.applyAsDouble(entry) / wanted) / Math.log(2) * STEPS_PER_DOUBLING));
                for (int node : new int[] {entry.low(), entry.high()}) {
                    expected[node] += (long) (Math.min(1, wanted / visibility.probability(entry)) * UNIT);
                    if (step < RAISE_STEPS) {
                        keptFromStep[(int) step][node]++;
                    }
                }
            }
        });
        for (int node = 0; node < raises.length; node++) {
            int step = 0;
            for (long kept = 0; step < RAISE_STEPS; step++) {
                kept += keptFromStep[step][node];
                if (kept >= LEAST_SHARE_OF_EXPECTED * expected[node] / UNIT) {
                    break;
                }
            }
            raises[node] = Math.pow(2, (double) step / STEPS_PER_DOUBLING);
        }
    }

    /** Parallel relationships that together are sure to be kept are not thinned: that would only blur their weight. */
    private void findCertainPairs(Recovery recovery) {
        List<Entry> ofPair = new ArrayList<>();
        recovery.forEachEntry(entry -> {
            if (!ofPair.isEmpty() && ofPair.get(0).pair() != entry.pair()) {
                judgePair(ofPair);
                ofPair.clear();
            }
            ofPair.add(entry);
        });
        if (!ofPair.isEmpty()) {
            judgePair(ofPair);
        }
    }

    private void judgePair(List<Entry> entries) {
        if (entries.size() == 1 && entries.get(0).mantissa() < 2) {
            return;
        }
        long total = 0;
        boolean thinned = false;
        for (Entry entry : entries) {
            double probability = wantedProbability(entry);
            double relationships = Math.max(1, entry.mantissa() / mantissas[entry.low()]);
            total += visibility.sees(entry) ? (long) (Math.min(1, probability * relationships) * UNIT) : 0;
            thinned |= probability < Math.min(NEARLY_CERTAIN, visibility.probability(entry));
        }
        if (thinned && total >= NEARLY_CERTAIN * UNIT) {
            certainPairs.add(entries.get(0).pair());
        }
    }
}
