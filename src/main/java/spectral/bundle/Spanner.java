package spectral.bundle;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.function.IntToLongFunction;
import spectral.memory.Arena;
import spectral.memory.IntArray;

/**
 * A spanner that grows by the edges which it does not yet span, and knows that in constant time from its clusters.
 *
 * <p>The clusters are Miller, Peng and Xu's, but grown along the spanner's own edges: each node has a random head start
 * of at most {@link #radius} hops, and belongs to the centre that reaches it first. An edge is spanned if one end, or a
 * neighbour of that end, is in the other's cluster. That proves a path of at most 2·radius + 1 hops. The size is not
 * proved. It takes 12 bytes a node and 24 an edge, in the given arena.
 */
final class Spanner {
    static final int NONE = -1;

    // The mean head start in hops. A longer one makes larger clusters: fewer edges, and more stretch.
    private static final double MEAN_HEAD_START = 3;
    private static final int HOP = 1 << 20;

    // At a hub, looking at all neighbours would cost more than the edge that it might save.
    private static final int MOST_NEIGHBOURS_ASKED = 16;

    private final IntToLongFunction randomBits;
    private final int radius;
    private final IntArray centres;

    // When the centre reaches the node: its hops from there, less the head start.
    private final IntArray arrivals;

    // Link l has the ends 2·l and 2·l + 1, each in a doubly linked list at its node.
    private final IntArray firstEnds;
    private final IntArray endNodes;
    private final IntArray nextEnds;
    private final IntArray previousEnds;
    private int endCount;

    /** Hears that a node is no longer in a cluster, or next to it. */
    interface Departures {
        Departures IGNORED = (node, centre) -> {};

        void left(int node, int centre);
    }

    /** {@code randomBits} gives each node 64 of them. */
    Spanner(Arena arena, int nodeCount, IntToLongFunction randomBits) {
        this.randomBits = randomBits;
        radius = radius(nodeCount);
        centres = arena.ints(nodeCount);
        arrivals = arena.ints(nodeCount);
        firstEnds = arena.ints(nodeCount);
        endNodes = arena.ints(0);
        nextEnds = arena.ints(0);
        previousEnds = arena.ints(0);
        for (int node = 0; node < nodeCount; node++) {
            standAlone(node);
            firstEnds.set(node, NONE);
        }
    }

    static int radius(int nodeCount) {
        return (int) Math.ceil(MEAN_HEAD_START * Math.log(4.0 * nodeCount));
    }

    int centre(int node) {
        return centres.get(node);
    }

    boolean spans(int source, int target) {
        return touches(source, centre(target)) || touches(target, centre(source));
    }

    /** If true, the node is in that cluster or next to it. */
    boolean touches(int node, int centre) {
        if (centre(node) == centre) {
            return true;
        }
        int end = firstEnds.get(node);
        for (int asked = 0; end != NONE && asked < MOST_NEIGHBOURS_ASKED; asked++) {
            if (centre(across(end)) == centre) {
                return true;
            }
            end = nextEnds.get(end);
        }
        return false;
    }

    /** Returns the link by which the edge can be removed. */
    int add(int source, int target, Departures moves) {
        endNodes.growTo(endCount + 2L);
        nextEnds.growTo(endCount + 2L);
        previousEnds.growTo(endCount + 2L);
        attach(endCount++, source);
        attach(endCount++, target);
        IntList reached = new IntArrayList();
        reach(source, target, reached, moves);
        reach(target, source, reached, moves);
        spread(reached, moves);
        return endCount / 2 - 1;
    }

    /** Returns the end that the link led to from its centre, or {@link #NONE}. */
    int remove(int link, Departures moves) {
        int source = endNodes.get(2L * link);
        int target = endNodes.get(2L * link + 1);
        detach(2 * link);
        detach(2 * link + 1);
        int orphan = leadsTo(source, target) ? target : leadsTo(target, source) ? source : NONE;
        if (orphan != NONE) {
            IntList orphans = disband(orphan, moves);
            for (int i = 0, count = orphans.size(); i < count; i++) {
                int node = orphans.getInt(i);
                for (int end = firstEnds.get(node); end != NONE; end = nextEnds.get(end)) {
                    reach(across(end), node, orphans, moves);
                }
            }
            spread(orphans, moves);
        }
        return orphan;
    }

    IntList neighbours(int node) {
        IntList neighbours = new IntArrayList();
        for (int end = firstEnds.get(node); end != NONE; end = nextEnds.get(end)) {
            neighbours.add(across(end));
        }
        return neighbours;
    }

    /** Makes centres of the root and of all nodes that were reached through it, and returns them. */
    private IntList disband(int root, Departures moves) {
        int centre = centre(root);
        IntList orphans = IntArrayList.of(root);
        IntList formerArrivals = IntArrayList.of(arrivals.get(root));
        standAlone(root);
        for (int i = 0; i < orphans.size(); i++) {
            moves.left(orphans.getInt(i), centre);
            for (int end = firstEnds.get(orphans.getInt(i)); end != NONE; end = nextEnds.get(end)) {
                int next = across(end);
                if (centre(next) == centre && arrivals.get(next) == formerArrivals.getInt(i) + HOP) {
                    orphans.add(next);
                    formerArrivals.add(arrivals.get(next));
                    standAlone(next);
                }
            }
        }
        return orphans;
    }

    private void spread(IntList reached, Departures moves) {
        for (int i = 0; i < reached.size(); i++) {
            int node = reached.getInt(i);
            for (int end = firstEnds.get(node); end != NONE; end = nextEnds.get(end)) {
                reach(node, across(end), reached, moves);
            }
        }
    }

    private void reach(int from, int to, IntList reached, Departures moves) {
        if (arrivals.get(from) + HOP < arrivals.get(to)) {
            if (centre(to) != centre(from)) {
                moves.left(to, centre(to));
                centres.set(to, centre(from));
            }
            arrivals.set(to, arrivals.get(from) + HOP);
            reached.add(to);
        }
    }

    private boolean leadsTo(int from, int to) {
        return centre(from) == centre(to) && arrivals.get(from) + HOP == arrivals.get(to);
    }

    private void standAlone(int node) {
        double uniform = (randomBits.applyAsLong(node) >>> 11) * 0x1p-53;
        centres.set(node, node);
        arrivals.set(node, (int) (-HOP * Math.min(radius, -MEAN_HEAD_START * Math.log(uniform))));
    }

    private int across(int end) {
        return endNodes.get(end ^ 1);
    }

    private void attach(int end, int node) {
        int next = firstEnds.get(node);
        endNodes.set(end, node);
        nextEnds.set(end, next);
        previousEnds.set(end, NONE);
        if (next != NONE) {
            previousEnds.set(next, end);
        }
        firstEnds.set(node, end);
    }

    private void detach(int end) {
        int next = nextEnds.get(end);
        int previous = previousEnds.get(end);
        if (next != NONE) {
            previousEnds.set(next, previous);
        }
        if (previous == NONE) {
            firstEnds.set(endNodes.get(end), next);
        } else {
            nextEnds.set(previous, next);
        }
    }
}
