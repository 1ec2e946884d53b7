package spectral.live;

import spectral.graph.Pairs;
import spectral.memory.Arena;
import spectral.memory.LongArray;

/**
 * Finds the members of a group with which one member has a pooled pair, in time that follows the smaller of the two sets.
 * A member's memberships tend to change together, so it keeps that member's partners marked. It lives in the given arena.
 */
final class PooledPartners {
    // Measured: a hash look-up takes about as long as this many steps along a row.
    private static final int STEPS_PER_LOOKUP = 8;

    private final Adjacency memberships;
    private final Adjacency pairs;
    // By partner: the first mark plus the number of its pair. Earlier members left lower marks.
    private final LongArray marks;
    private long firstMark;
    private int marked = Adjacency.NONE;

    /** Takes a pooled pair, and the partner's membership of the group. */
    interface Visitor {
        void visit(int pooled, int theirs);
    }

    PooledPartners(Arena arena, Adjacency memberships, Adjacency pairs) {
        this.memberships = memberships;
        this.pairs = pairs;
        marks = arena.longs(0);
    }

    static long pairOf(int member, int other) {
        return Pairs.of(Math.min(member, other), Math.max(member, other));
    }

    /** Must hear of every pair that enters the pool, and with no number of every pair that leaves it. */
    void note(long pair, int pooled) {
        if (marked == Pairs.first(pair) || marked == Pairs.second(pair)) {
            mark(pooled, Pairs.first(pair) + Pairs.second(pair) - marked);
        }
    }

    void forEach(int member, int group, Visitor visitor) {
        int end = 2 * group + 1;
        long size = memberships.size(end);
        long partners = pairs.size(member);
        if (size > STEPS_PER_LOOKUP * partners) {
            pairs.forEachAt(
                    member, (pooled, other) -> visit(pooled, memberships.find(Pairs.of(2 * other, end)), visitor));
        } else if (marked != member && partners > STEPS_PER_LOOKUP * size) {
            memberships.forEachAt(
                    end, (theirs, other) -> visit(pairs.find(pairOf(member, other / 2)), theirs, visitor));
        } else {
            if (marked != member) {
                marked = member;
                firstMark += pairs.numberLimit() + 1L;
                pairs.forEachAt(member, this::mark);
            }
            memberships.forEachAt(end, (theirs, other) -> visit(markedPairWith(other / 2), theirs, visitor));
        }
    }

    private void mark(int pooled, int partner) {
        marks.growTo(partner + 1L);
        marks.set(partner, firstMark + pooled);
    }

    private int markedPairWith(int partner) {
        return partner < marks.length()
                ? (int) Math.max(Adjacency.NONE, marks.get(partner) - firstMark)
                : Adjacency.NONE;
    }

    private static void visit(int pooled, int theirs, Visitor visitor) {
        if (pooled != Adjacency.NONE && theirs != Adjacency.NONE) {
            visitor.visit(pooled, theirs);
        }
    }
}
