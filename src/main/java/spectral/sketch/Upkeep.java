package spectral.sketch;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import spectral.graph.Pairs;
import spectral.memory.Arena;
import spectral.memory.LongMap;
import spectral.sketch.FreezableSketch.Listing;

/**
 * Keeps a decode's probabilities fit for a changing graph, by raising them at single nodes and pairs.
 *
 * <p>A probability is raised no further than the node's own slots can be listed. So all that the raise lets in can be found,
 * and the sample stays exactly the entries whose threshold is below their probability.
 */
final class Upkeep {
    // 1/ln 2, the mean where weights spread evenly over their orders of magnitude.
    private static final double TYPICAL_MANTISSA = 1.44;
    private static final double LEVELS_PER_STEP = 0.25;
    private static final int MOST_STEPS = 16;
    // Parallel relationships share their threshold, so a pair with several in the sample must be made nearly certain.
    private static final double MOST_SAMPLES_OF_A_PAIR = 2.5;

    private final ResistanceRule rule;
    private final ToDoubleFunction<Entry> threshold;
    private final NodeBalances balances;
    private final CutWear wear;
    // An entry has a probability of at least 2^(class − level), for the level of its pair and of either end.
    private final double[] nodeLevels;
    private final Long2IntOpenHashMap pairLevels = new Long2IntOpenHashMap();
    private final LongLinkedOpenHashSet duePairs = new LongLinkedOpenHashSet();
    // For each pair, the certain weight gained since the decode. To lose that again does no harm.
    private final LongMap surplus;

    Upkeep(Arena arena, ResistanceRule rule, ToDoubleFunction<Entry> threshold) {
        this.rule = rule;
        this.threshold = threshold;
        balances = new NodeBalances(rule.resistances().degrees(), rule.rate());
        wear = new CutWear(rule.resistances());
        nodeLevels = new double[rule.resistances().degrees().length];
        Arrays.fill(nodeLevels, Integer.MAX_VALUE);
        pairLevels.defaultReturnValue(Integer.MAX_VALUE);
        surplus = new LongMap(arena);
    }

    double probability(Entry entry) {
        double probability = rule.probability(entry);
        if (probability >= 1) {
            return 1;
        }
        double level =
                Math.min(pairLevels.get(entry.pair()), Math.min(nodeLevels[entry.low()], nodeLevels[entry.high()]));
        return level == Integer.MAX_VALUE
                ? probability
                : Math.max(probability, Math.min(1, Math.pow(2, entry.weightClass() - level)));
    }

    /** For each entry of the fresh sample, with its weight there, and then {@link #started}. */
    void start(Entry entry, double weight) {
        balances.start(entry.low(), entry.high(), weight);
        if (rule.resistances().areConnected(entry.low(), entry.high())) {
            wear.start(entry.low(), entry.high(), weight);
        }
    }

    void started() {
        balances.started();
    }

    /** For an entry with a probability below 1 that has come or gone, with the sampled weight that its pair now has if it is kept. */
    void noteSampled(Entry entry, double probability, double weightOfPair) {
        double kept = keptWeight(entry, probability);
        addShortfall(entry, entry.weight() - kept);
        if (kept > 0 && weightOfPair > MOST_SAMPLES_OF_A_PAIR * kept && !pairLevels.containsKey(entry.pair())) {
            duePairs.add(entry.pair());
        }
    }

    void noteChange(int low, int high, double gained, boolean certain) {
        if (!rule.resistances().areConnected(low, high)) {
            return;
        }
        long pair = Pairs.of(low, high);
        double spare = Double.longBitsToDouble(Math.max(0, surplus.get(pair)));
        double toSurplus = gained < 0 ? Math.max(gained, -spare) : certain ? gained : 0;
        if (spare + toSurplus > 0) {
            surplus.put(pair, Double.doubleToRawLongBits(spare + toSurplus));
        } else if (spare > 0) {
            surplus.remove(pair);
        }
        balances.addDegree(low, gained - toSurplus);
        balances.addDegree(high, gained - toSurplus);
        if (gained < toSurplus) {
            wear.lose(low, high, toSurplus - gained);
        }
    }

    /** Hands over each entry that is kept with a new probability. */
    void repair(FreezableSketch sketch, Consumer<Entry> raised) {
        while (!duePairs.isEmpty()) {
            long pair = duePairs.removeFirstLong();
            Listing atLow = sketch.list(Pairs.first(pair));
            Listing atHigh = sketch.list(Pairs.second(pair));
            Listing deeper = atLow.floor() < atHigh.floor() ? atLow : atHigh;
            raise(deeper, () -> pairLevels.put(pair, deeper.floor()), raised);
        }
        while (balances.dueCount() > 0) {
            repairNode(balances.nextDue(), sketch, raised);
        }
    }

    Fitness fitness() {
        return balances.hasStarved() ? Fitness.UNSAFE : wear.fitness();
    }

    private void repairNode(int node, FreezableSketch sketch, Consumer<Entry> raised) {
        double degree = balances.beginMending(node, sketch.degree(node));
        Listing listing = sketch.list(node);
        // The rule's probability for an edge whose ends both have this degree.
        double level = Math.log(degree / (2 * rule.rate() * TYPICAL_MANTISSA)) / Math.log(2);
        for (int step = 0; degree > 0 && step < MOST_STEPS; step++) {
            double lowered = Math.min(nodeLevels[node], Math.max(listing.floor(), level));
            raise(listing, () -> nodeLevels[node] = lowered, raised);
            if (balances.isBalanced(node) || lowered <= listing.floor()) {
                break;
            }
            level = lowered - LEVELS_PER_STEP;
        }
        balances.repaired(node);
    }

    private void raise(Listing listing, Runnable lowerLevel, Consumer<Entry> raised) {
        double[] before =
                listing.entries().stream().mapToDouble(this::probability).toArray();
        lowerLevel.run();
        for (int i = 0; i < before.length; i++) {
            Entry entry = listing.entries().get(i);
            double probability = probability(entry);
            if (probability > before[i] && threshold.applyAsDouble(entry) < probability) {
                addShortfall(entry, keptWeight(entry, before[i]) - keptWeight(entry, probability));
                raised.accept(entry);
            }
        }
    }

    private void addShortfall(Entry entry, double change) {
        balances.addShortfall(entry.low(), change);
        balances.addShortfall(entry.high(), change);
    }

    private double keptWeight(Entry entry, double probability) {
        return threshold.applyAsDouble(entry) < probability ? entry.weight() / probability : 0;
    }
}
