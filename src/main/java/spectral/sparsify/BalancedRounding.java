package spectral.sparsify;

import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import spectral.graph.EdgeList;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.IntArray;

/**
 * Systematic sampling at both ends at once: each edge is kept with exactly its chance, and each node keeps within about
 * one edge of its expected number.
 *
 * <p>Chances are rounded at random to sixteenths, and then lose one bit at a time, as in Doerr's rounding. The edges
 * that have the lowest bit are paired up at each node, which links them into trails, and along each trail they are
 * rounded up and down in turn. An end waits for its partner in one of a few seats, drawn at random, so that the pairs do
 * not follow the list's order. Takes linear time and 12 bytes an edge, in the job's arena.
 */
final class BalancedRounding {
    static final int BYTES_PER_EDGE = 3 * Integer.BYTES;

    private static final int WHOLE = 16;
    private static final int SHUFFLING_SEATS = 4;
    private static final int UNPAIRED = -1;
    // Ends are numbered by ints, so a longer list is rounded in parts.
    private static final long MOST_EDGES = 1 << 29;

    private final Job job;
    private final int seats;
    private final EdgeList edges;
    private final IntArray sixteenths;
    // For end 2·e or 2·e + 1 of the part's edge e, the end of another edge that it is paired with.
    private final IntArray partners;
    private final int[] waitingEnds;
    private long first;
    private int count;

    BalancedRounding(Job job, int nodeCount, EdgeList edges, LongToDoubleFunction chances, boolean inOrder, long seed) {
        this.job = job;
        seats = inOrder ? 1 : SHUFFLING_SEATS;
        this.edges = edges;
        sixteenths = job.arena().ints(edges.size());
        partners = job.arena().ints(2 * Math.min(MOST_EDGES, edges.size()));
        waitingEnds = new int[Math.multiplyExact(seats, nodeCount)];
        job.forEachRange(edges.size(), (from, to) -> {
            for (long edge = from; edge < to; edge++) {
                sixteenths.set(
                        edge, (int) Math.min(WHOLE, chances.applyAsDouble(edge) * WHOLE + Hashing.uniform(seed, edge)));
            }
        });
        for (first = 0; first < edges.size(); first += MOST_EDGES) {
            count = (int) Math.min(MOST_EDGES, edges.size() - first);
            for (int bit = 1; bit < WHOLE; bit *= 2) {
                pairUp(bit, Hashing.hash(seed, -WHOLE - bit));
                alternateAlongTrails(bit, Hashing.hash(seed, -bit));
            }
        }
        partners.close();
    }

    boolean keeps(long edge) {
        return sixteenths.get(edge) == WHOLE;
    }

    private void pairUp(int bit, long seed) {
        Arrays.fill(waitingEnds, UNPAIRED);
        for (int edge = 0; edge < count; edge++) {
            job.tick(edge);
            if ((sixteenths.get(first + edge) & bit) != 0) {
                long random = Hashing.hash(seed, edge);
                pair(2 * edge, seats * edges.source(first + edge) + (int) (random & (seats - 1)));
                pair(2 * edge + 1, seats * edges.target(first + edge) + (int) (random >>> 32 & (seats - 1)));
            }
        }
        for (int seat = 0; seat < waitingEnds.length; seat++) {
            if (seat % seats > 0 && waitingEnds[seat] != UNPAIRED) {
                pair(waitingEnds[seat], seat - seat % seats);
            }
        }
    }

    private void pair(int end, int seat) {
        int waiting = waitingEnds[seat];
        partners.set(end, waiting);
        partners.set(waiting == UNPAIRED ? end : waiting, waiting == UNPAIRED ? UNPAIRED : end);
        waitingEnds[seat] = waiting == UNPAIRED ? end : UNPAIRED;
    }

    private void alternateAlongTrails(int bit, long seed) {
        for (int edge = 0; edge < count; edge++) {
            job.tick(edge);
            if ((sixteenths.get(first + edge) & bit) != 0) {
                int change = Hashing.hash(seed, first + edge) < 0 ? bit : -bit;
                sixteenths.set(first + edge, sixteenths.get(first + edge) + change);
                follow(2 * edge, -change, bit);
                follow(2 * edge + 1, -change, bit);
            }
        }
    }

    private void follow(int from, int firstChange, int bit) {
        int change = firstChange;
        for (int end = partners.get(from); end != UNPAIRED; end = partners.get(end ^ 1)) {
            long edge = first + end / 2;
            job.tick(edge);
            if ((sixteenths.get(edge) & bit) == 0) {
                return;
            }
            sixteenths.set(edge, sixteenths.get(edge) + change);
            change = -change;
        }
    }
}
