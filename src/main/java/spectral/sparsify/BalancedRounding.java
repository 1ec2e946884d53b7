package spectral.sparsify;

import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import spectral.graph.EdgeList;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.IntArray;
import spectral.memory.LongArray;

/**
 * Systematic sampling at both ends at once: each edge is kept with exactly its chance, and each node keeps within about
 * one edge of its expected number.
 *
 * <p>Chances are rounded at random to sixteenths, and then lose one bit at a time, as in Doerr's rounding. The edges
 * that have the lowest bit are paired up at each node, which links them into trails, and along each trail they are
 * rounded up and down in turn. The list must be in random order, or the pairs would follow the graph's structure. Takes
 * linear time and 20 bytes an edge, in the job's arena.
 */
final class BalancedRounding {
    static final int BYTES_PER_EDGE = Integer.BYTES + 2 * Long.BYTES;

    private static final int WHOLE = 16;
    private static final long UNPAIRED = -1;

    private final Job job;
    private final EdgeList edges;
    private final IntArray sixteenths;

    // For end 2·e or 2·e + 1 of edge e, the end of another edge that it is paired with.
    private final LongArray partners;
    private final long[] waitingEnds;

    BalancedRounding(Job job, int nodeCount, EdgeList edges, LongToDoubleFunction chances, long seed) {
        this.job = job;
        this.edges = edges;
        sixteenths = job.arena().ints(edges.size());
        partners = job.arena().longs(2 * edges.size());
        waitingEnds = new long[nodeCount];
        for (long edge = 0; edge < edges.size(); edge++) {
            job.tick(edge);
            sixteenths.set(
                    edge, (int) Math.min(WHOLE, chances.applyAsDouble(edge) * WHOLE + Hashing.uniform(seed, edge)));
        }
        for (int bit = 1; bit < WHOLE; bit *= 2) {
            pairUp(bit);
            alternateAlongTrails(bit, Hashing.hash(seed, -bit));
        }
        partners.close();
    }

    boolean keeps(long edge) {
        return sixteenths.get(edge) == WHOLE;
    }

    private void pairUp(int bit) {
        Arrays.fill(waitingEnds, UNPAIRED);
        for (long edge = 0; edge < edges.size(); edge++) {
            job.tick(edge);
            if ((sixteenths.get(edge) & bit) != 0) {
                pair(2 * edge, edges.source(edge));
                pair(2 * edge + 1, edges.target(edge));
            }
        }
    }

    private void pair(long end, int node) {
        long waiting = waitingEnds[node];
        partners.set(end, waiting);
        if (waiting != UNPAIRED) {
            partners.set(waiting, end);
        }
        waitingEnds[node] = waiting == UNPAIRED ? end : UNPAIRED;
    }

    private void alternateAlongTrails(int bit, long seed) {
        for (long edge = 0; edge < edges.size(); edge++) {
            job.tick(edge);
            if ((sixteenths.get(edge) & bit) != 0) {
                int change = Hashing.hash(seed, edge) < 0 ? bit : -bit;
                sixteenths.set(edge, sixteenths.get(edge) + change);
                follow(2 * edge, -change, bit);
                follow(2 * edge + 1, -change, bit);
            }
        }
    }

    private void follow(long from, int firstChange, int bit) {
        int change = firstChange;
        for (long end = partners.get(from); end != UNPAIRED; end = partners.get(end ^ 1)) {
            long edge = end / 2;
            job.tick(edge);
            if ((sixteenths.get(edge) & bit) == 0) {
                return;
            }
            sixteenths.set(edge, sixteenths.get(edge) + change);
            change = -change;
        }
    }
}
