package spectral.live;

import static spectral.graph.Pairs.first;
import static spectral.graph.Pairs.second;
import static spectral.live.GroupSums.FACTOR;
import static spectral.live.GroupSums.PULL;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.DoubleArray;

/**
 * A random pool of the pairs of a changing co-occurrence graph, kept without listing them.
 *
 * <p>A membership has a factor f, and a <em>pull</em> p, which is f times its resistance. A pair weighs Σ f·f′ over its
 * shared groups, and has the leverage Σ (p·f′ + f·p′). Each pair has an exponential arrival time, and is in the pool
 * while that is below the rate times its leverage. Only the times of pooled pairs are known. Since they have no memory,
 * a leverage that rises draws partners for the added part alone, and one that falls looks only at pooled pairs. It
 * lives in the job's arena.
 */
final class PairPool {
    private final SampledEdges graph;
    private final double rate;
    private final SplittableRandom random;
    private final Candidates.Listener listener;
    private final GroupSums sums;
    private final Adjacency pairs;
    private final PooledPartners partners;
    private final RunningSums weights;
    private final RunningSums leverages;
    private final DoubleArray arrivals;
    private final IntArrayList drawn = new IntArrayList();
    // Each pooled pair that a change reaches, and then the partner's membership.
    private final IntArrayList reached = new IntArrayList();

    /** How one membership's values have moved. */
    private record Change(int member, int group, double factor, double pull) {}

    PairPool(Job job, SampledEdges graph, double rate, long seed, Candidates.Listener listener) {
        this.graph = graph;
        this.rate = rate;
        this.listener = listener;
        random = new SplittableRandom(seed);
        sums = new GroupSums(job.arena(), graph.edges());
        pairs = new Adjacency(job.arena());
        partners = new PooledPartners(job.arena(), graph.edges(), pairs);
        weights = new RunningSums(job.arena());
        leverages = new RunningSums(job.arena());
        arrivals = job.arena().doubles(0);
    }

    Candidates.@Nullable CandidatePair find(long pair) {
        int pooled = pairs.find(pair);
        return pooled == Adjacency.NONE ? null : candidate(pooled);
    }

    void forEach(Job job, Candidates.Visitor visitor) {
        for (int pooled = 0; pooled < pairs.numberLimit(); pooled++) {
            job.tick(pooled);
            if (pairs.pair(pooled) != Adjacency.NONE) {
                visitor.visit(pairs.pair(pooled), candidate(pooled));
            }
        }
    }

    void forEachPairAt(int node, LongConsumer visitor) {
        pairs.forEachAt(node, (pooled, other) -> visitor.accept(pairs.pair(pooled)));
    }

    double value(int membership, int column) {
        return sums.value(membership, column);
    }

    /** A factor of 0 ends the membership. */
    void set(int membership, double factor, double pull) {
        int group = second(graph.edges().pair(membership)) / 2;
        double oldFactor = value(membership, FACTOR);
        Change change = new Change(memberOf(membership), group, factor - oldFactor, pull - value(membership, PULL));
        // With no values, it cannot draw itself.
        if (oldFactor > 0) {
            sums.set(group, membership, 0, 0);
        }
        drawPartners(change);
        findPooledPartners(change);
        if (factor > 0) {
            sums.set(group, membership, factor, pull);
        }
        for (int at = 0; at < reached.size(); at += 2) {
            reweigh(reached.getInt(at), reached.getInt(at + 1), change);
        }
        for (int at = 0; at < drawn.size(); at++) {
            admit(drawn.getInt(at), change);
        }
    }

    /** As {@link GroupSums#refill}. */
    void refill(int group, int place) {
        sums.refill(group, place);
    }

    private Candidates.CandidatePair candidate(int pooled) {
        return new Candidates.CandidatePair(
                weights.get(pooled),
                leverages.get(pooled),
                -Math.expm1(-rate * leverages.get(pooled)),
                -Math.expm1(-arrivals.get(pooled)));
    }

    private int memberOf(int membership) {
        return first(graph.edges().pair(membership)) / 2;
    }

    private double addedLeverage(Change change, int theirs) {
        return change.pull * sums.value(theirs, FACTOR) + change.factor * sums.value(theirs, PULL);
    }

    /** Each partner comes with the probability that its arrival lies in the added part. */
    private void drawPartners(Change change) {
        drawn.clear();
        double byFactor = Math.max(0, change.pull) * sums.total(change.group, FACTOR);
        double byPull = Math.max(0, change.factor) * sums.total(change.group, PULL);
        double expected = rate * (byFactor + byPull);
        if (expected > sums.size(change.group)) {
            for (int place = 0; place < sums.size(change.group); place++) {
                int theirs = sums.membershipAt(change.group, place);
                if (random.nextExponential() < rate * addedLeverage(change, theirs)) {
                    drawn.add(theirs);
                }
            }
            return;
        }
        for (double time = random.nextExponential(); time < expected; time += random.nextExponential()) {
            int theirs = sums.draw(
                    change.group,
                    random.nextDouble() * (byFactor + byPull) < byFactor ? FACTOR : PULL,
                    random.nextDouble());
            // Where one value rose and the other fell, the draws are too many.
            double offered = Math.max(0, change.pull) * sums.value(theirs, FACTOR)
                    + Math.max(0, change.factor) * sums.value(theirs, PULL);
            if (random.nextDouble() * offered < addedLeverage(change, theirs)) {
                drawn.add(theirs);
            }
        }
    }

    private void findPooledPartners(Change change) {
        reached.clear();
        partners.forEach(change.member, change.group, (pooled, theirs) -> {
            if (sums.value(theirs, FACTOR) > 0) {
                reached.add(pooled);
                reached.add(theirs);
            }
        });
    }

    private void reweigh(int pooled, int theirs, Change change) {
        long pair = pairs.pair(pooled);
        weights.add(pooled, change.factor * sums.value(theirs, FACTOR));
        leverages.add(pooled, addedLeverage(change, theirs));
        if (weights.needsRecount(pooled) || leverages.needsRecount(pooled)) {
            recount(pooled);
        }
        if (arrivals.get(pooled) >= rate * leverages.get(pooled)) {
            pairs.remove(pooled);
            partners.note(pair, Adjacency.NONE);
        }
        listener.pairChanged(pair);
    }

    private void admit(int theirs, Change change) {
        long pair = PooledPartners.pairOf(change.member, memberOf(theirs));
        if (pairs.find(pair) == Adjacency.NONE) {
            int pooled = pairs.add(pair);
            partners.note(pair, pooled);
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

    private void recount(int pooled) {
        int low = 2 * first(pairs.pair(pooled));
        int high = 2 * second(pairs.pair(pooled));
        int larger = graph.size(low) > graph.size(high) ? low : high;
        weights.set(pooled, 0);
        leverages.set(pooled, 0);
        graph.edges().forEachAt(low + high - larger, (ours, groupEnd) -> {
            int theirs = graph.edges().find(Pairs.of(larger, groupEnd));
            if (theirs != Adjacency.NONE) {
                double ourFactor = sums.value(ours, FACTOR);
                double theirFactor = sums.value(theirs, FACTOR);
                weights.add(pooled, ourFactor * theirFactor);
                leverages.add(pooled, sums.value(ours, PULL) * theirFactor + ourFactor * sums.value(theirs, PULL));
            }
        });
    }
}
