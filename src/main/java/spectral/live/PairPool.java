package spectral.live;

import static spectral.live.Adjacency.first;
import static spectral.live.Adjacency.second;
import static spectral.live.GroupLists.FACTOR;
import static spectral.live.GroupLists.PULL;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * A random pool of the pairs of a changing co-occurrence graph, kept without listing them.
 *
 * <p>A membership has a factor f, and a <em>pull</em> p, which is f times its resistance. A pair weighs Σ f·f′ over its shared groups, and has
 * the leverage Σ (p·f′ + f·p′). Each pair has an exponential arrival time, and is in the pool while that is below the rate times its leverage.
 * Only the times of pooled pairs are known. Since they have no memory, a leverage that rises draws partners for the added part alone, and one
 * that falls looks only at pooled pairs. It lives in the job's arena.
 */
final class PairPool {
    private final HeldGraph graph;
    private final double rate;
    private final SplittableRandom random;
    private final Candidates.Listener listener;
    private final GroupLists lists;
    private final Adjacency pairs;
    private final IntArray pairCounts;
    private final RunningSums weights;
    private final RunningSums leverages;
    private final DoubleArray arrivals;
    private final IntArrayList drawn = new IntArrayList();
    // Each pooled pair that a change reaches, and then the partner's membership.
    private final IntArrayList reached = new IntArrayList();

    /** How one membership's values have moved. */
    private record Change(int member, int group, double factor, double pull) {}

    PairPool(Job job, HeldGraph graph, double rate, long seed, Candidates.Listener listener) {
        this.graph = graph;
        this.rate = rate;
        this.listener = listener;
        random = new SplittableRandom(seed);
        lists = new GroupLists(job.arena());
        pairs = new Adjacency(job.arena());
        pairCounts = job.arena().ints(0);
        weights = new RunningSums(job.arena());
        leverages = new RunningSums(job.arena());
        arrivals = job.arena().doubles(0);
    }

    Candidates.@Nullable Candidate find(long pair) {
        int pooled = pairs.find(pair);
        return pooled == Adjacency.NONE
                ? null
                : new Candidates.Candidate(
                        weights.get(pooled),
                        leverages.get(pooled),
                        -Math.expm1(-rate * leverages.get(pooled)),
                        -Math.expm1(-arrivals.get(pooled)));
    }

    void forEachPairAt(int node, LongConsumer visitor) {
        pairs.forEachAt(node, (pooled, other) -> visitor.accept(pairs.pair(pooled)));
    }

    double value(int membership, int column) {
        return lists.value(second(graph.edges().pair(membership)) / 2, membership, column);
    }

    /** A factor of 0 ends the membership. */
    void set(int membership, double factor, double pull) {
        int group = second(graph.edges().pair(membership)) / 2;
        double oldFactor = value(membership, FACTOR);
        Change change = new Change(memberOf(membership), group, factor - oldFactor, pull - value(membership, PULL));
        // Out of its list, it cannot draw itself.
        if (oldFactor > 0) {
            lists.remove(group, membership);
        }
        drawPartners(change);
        findPooledPartners(change);
        if (factor > 0) {
            lists.add(group, membership, factor, pull);
        }
        for (int at = 0; at < reached.size(); at += 2) {
            reweigh(reached.getInt(at), reached.getInt(at + 1), change);
        }
        for (int at = 0; at < drawn.size(); at++) {
            admit(drawn.getInt(at), change);
        }
    }

    private int memberOf(int membership) {
        return first(graph.edges().pair(membership)) / 2;
    }

    private double addedLeverage(Change change, int theirs) {
        return change.pull * lists.value(change.group, theirs, FACTOR)
                + change.factor * lists.value(change.group, theirs, PULL);
    }

    /** Each partner comes with the chance that its arrival lies in the added part. */
    private void drawPartners(Change change) {
        drawn.clear();
        double byFactor = Math.max(0, change.pull) * lists.total(change.group, FACTOR);
        double byPull = Math.max(0, change.factor) * lists.total(change.group, PULL);
        double expected = rate * (byFactor + byPull);
        if (expected > lists.size(change.group)) {
            for (int place = 0; place < lists.size(change.group); place++) {
                int theirs = lists.membershipAt(change.group, place);
                if (random.nextExponential() < rate * addedLeverage(change, theirs)) {
                    drawn.add(theirs);
                }
            }
            return;
        }
        for (double time = random.nextExponential(); time < expected; time += random.nextExponential()) {
            int theirs = lists.draw(
                    change.group,
                    random.nextDouble() * (byFactor + byPull) < byFactor ? FACTOR : PULL,
                    random.nextDouble());
            // Where one value rose and the other fell, the draws are too many.
            double offered = Math.max(0, change.pull) * lists.value(change.group, theirs, FACTOR)
                    + Math.max(0, change.factor) * lists.value(change.group, theirs, PULL);
            if (random.nextDouble() * offered < addedLeverage(change, theirs)) {
                drawn.add(theirs);
            }
        }
    }

    /** Goes through the group or the member's pairs, whichever are fewer. */
    private void findPooledPartners(Change change) {
        reached.clear();
        pairCounts.growTo(change.member + 1L);
        if (lists.size(change.group) < pairCounts.get(change.member)) {
            for (int place = 0; place < lists.size(change.group); place++) {
                int theirs = lists.membershipAt(change.group, place);
                reach(pairs.find(pairOf(change.member, memberOf(theirs))), theirs);
            }
        } else {
            pairs.forEachAt(
                    change.member,
                    (pooled, other) ->
                            reach(pooled, graph.edges().find(Hashing.pair(2 * other, 2 * change.group + 1))));
        }
    }

    private void reach(int pooled, int theirs) {
        if (pooled != Adjacency.NONE && theirs != Adjacency.NONE) {
            reached.add(pooled);
            reached.add(theirs);
        }
    }

    private void reweigh(int pooled, int theirs, Change change) {
        long pair = pairs.pair(pooled);
        weights.add(pooled, change.factor * lists.value(change.group, theirs, FACTOR));
        leverages.add(pooled, addedLeverage(change, theirs));
        if (weights.needsRecount(pooled) || leverages.needsRecount(pooled)) {
            recount(pooled);
        }
        if (arrivals.get(pooled) >= rate * leverages.get(pooled)) {
            pairs.remove(pooled);
            countAtEnds(pair, -1);
        }
        listener.pairChanged(pair);
    }

    private void admit(int theirs, Change change) {
        long pair = pairOf(change.member, memberOf(theirs));
        if (pairs.find(pair) == Adjacency.NONE) {
            int pooled = pairs.add(pair);
            countAtEnds(pair, 1);
            recount(pooled);
            double added = rate * addedLeverage(change, theirs);
            arrivals.growTo(pooled + 1L);
            arrivals.set(
                    pooled,
                    Math.max(0, rate * leverages.get(pooled) - added)
                            - Math.log1p(random.nextDouble() * Math.expm1(-added)));
            listener.pairChanged(pair);
        }
    }

    private void countAtEnds(long pair, int change) {
        pairCounts.growTo(second(pair) + 1L);
        pairCounts.set(first(pair), pairCounts.get(first(pair)) + change);
        pairCounts.set(second(pair), pairCounts.get(second(pair)) + change);
    }

    private void recount(int pooled) {
        int low = 2 * first(pairs.pair(pooled));
        int high = 2 * second(pairs.pair(pooled));
        int larger = graph.size(low) > graph.size(high) ? low : high;
        weights.set(pooled, 0);
        leverages.set(pooled, 0);
        graph.edges().forEachAt(low + high - larger, (ours, groupEnd) -> {
            int theirs = graph.edges().find(Hashing.pair(larger, groupEnd));
            if (theirs != Adjacency.NONE) {
                int group = groupEnd / 2;
                double ourFactor = lists.value(group, ours, FACTOR);
                double theirFactor = lists.value(group, theirs, FACTOR);
                weights.add(pooled, ourFactor * theirFactor);
                leverages.add(
                        pooled,
                        lists.value(group, ours, PULL) * theirFactor + ourFactor * lists.value(group, theirs, PULL));
            }
        });
    }

    private static long pairOf(int member, int other) {
        return Hashing.pair(Math.min(member, other), Math.max(member, other));
    }
}
