package spectral.sparsify;

import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import spectral.graph.EdgeList;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.IntArray;

/**
 * Systematic sampling at both ends at once: each edge is kept with exactly its probability, and each node keeps within
 * about one edge of its expected number.
 *
 * <p>Probabilities are rounded at random to sixteenths, and then lose one bit at a time, as in Doerr's rounding. The
 * edges that have the lowest bit are paired up at each node, which links them into trails, and along each trail they
 * are rounded up and down in turn. An end waits for its partner in one of a few seats, drawn at random, so that the
 * pairs do not follow the list's order.
 *
 * <p>No trail is ever walked, which would wait for memory at each step. A trail is known by its latest edge, its root.
 * When two trails meet, the earlier root notes whether it goes with the later one or against it, and one pass backwards
 * settles all edges. A long list is linked in two lanes at once. Takes linear time and 8 bytes an edge, in the job's arena.
 */
final class BalancedRounding {
    public static final int BYTES_PER_EDGE = 2 * Integer.BYTES;

    private static final int WHOLE = 16;
    private static final int SHUFFLING_SEATS = 4;
    private static final int EMPTY = -1;
    private static final int ROOT = 0;
    // A link holds an edge and a bit in an int, so a longer list is rounded in parts.
    private static final long MOST_EDGES = 1 << 29;
    private static final int EDGES_PER_SLICE = 1 << 12;
    private static final int LEAST_EDGES_FOR_TWO_LANES = 1 << 20;

    private final Job job;
    private final int seatsPerNode;
    private final int seatsPerLane;
    private final int lanes;
    private final EdgeList edges;
    private final IntArray sixteenths;
    // For each edge of the part, twice a later edge of its trail, plus 1 if the two are rounded in opposite directions.
    private final IntArray links;
    // Two ints for each seat: the seat of its trail's far end, and the link from the edge that waits here to the root.
    // Each lane has its own seats, and its last two hold the ends of an edge that has just come.
    private final int[] seats;
    private long first;
    private int count;

    public BalancedRounding(
            Job job, int nodeCount, EdgeList edges, LongToDoubleFunction probabilities, boolean inOrder, long seed) {
        this.job = job;
        seatsPerNode = inOrder ? 1 : SHUFFLING_SEATS;
        this.edges = edges;
        sixteenths = job.ints(edges.size());
        links = job.ints(Math.min(MOST_EDGES, edges.size()));
        lanes = edges.size() < LEAST_EDGES_FOR_TWO_LANES ? 1 : 2;
        seatsPerLane = Math.toIntExact((long) seatsPerNode * nodeCount + 2);
        seats = new int[Math.multiplyExact(2 * lanes, seatsPerLane)];
        job.forEachRange(edges.size(), (from, to) -> {
            for (long edge = from; edge < to; edge++) {
                sixteenths.set(edge, (int)
                        Math.min(WHOLE, probabilities.applyAsDouble(edge) * WHOLE + Hashing.uniform(seed, edge)));
            }
        });
        for (first = 0; first < edges.size(); first += MOST_EDGES) {
            count = (int) Math.min(MOST_EDGES, edges.size() - first);
            for (int bit = 1; bit < WHOLE; bit *= 2) {
                linkIntoTrails(bit, Hashing.hash(seed, -WHOLE - bit));
                alternateAlongTrails(bit, Hashing.hash(seed, -bit));
            }
        }
        links.close();
    }

    public boolean keeps(long edge) {
        return sixteenths.get(edge) == WHOLE;
    }

    /** The ends that still wait after the lanes' own edges meet in each node's first seat. */
    private void linkIntoTrails(int bit, long seed) {
        job.forEach(lanes, lane -> linkLane(lane, bit, seed));
        for (int lane = 0; lane < lanes; lane++) {
            for (int own = 0, seat = lane * seatsPerLane; own < seatsPerLane - 2; own++, seat++) {
                int meeting = own & -seatsPerNode;
                if (seat != meeting && seats[2 * seat] != EMPTY) {
                    move(seat, meeting);
                }
            }
        }
    }

    private void linkLane(int lane, int bit, long seed) {
        int base = lane * seatsPerLane;
        int spare = base + seatsPerLane - 2;
        Arrays.fill(seats, 2 * base, 2 * spare, EMPTY);
        int[] selected = new int[EDGES_PER_SLICE];
        int slices = (count + EDGES_PER_SLICE - 1) / EDGES_PER_SLICE;
        for (int slice = slices * lane / lanes; slice < slices * (lane + 1) / lanes; slice++) {
            for (int i = 0, found = select(slice * EDGES_PER_SLICE, bit, selected); i < found; i++) {
                int edge = selected[i];
                long random = Hashing.hash(seed, edge);
                links.set(edge, ROOT);
                seat(spare, spare + 1, 2 * edge);
                seat(spare + 1, spare, 2 * edge);
                move(spare, base + seatAt(edges.source(first + edge), (int) random));
                move(spare + 1, base + seatAt(edges.target(first + edge), (int) (random >>> 32)));
            }
        }
    }

    private int seatAt(int node, int random) {
        return seatsPerNode * node + (random & (seatsPerNode - 1));
    }

    /** Moves a trail's end to another seat, and joins it to the end that waits there, if any. */
    private void move(int from, int to) {
        int far = seats[2 * from];
        int link = seats[2 * from + 1];
        int otherFar = seats[2 * to];
        int otherLink = seats[2 * to + 1];
        seats[2 * from] = EMPTY;
        if (otherFar == EMPTY) {
            seat(to, far, link);
            seats[2 * far] = to;
            return;
        }
        seats[2 * to] = EMPTY;
        if (otherFar != from) {
            int toLaterRoot = (Math.max(link, otherLink) & ~1) | (~(link ^ otherLink) & 1);
            links.set(Math.min(link, otherLink) >> 1, toLaterRoot);
            int ofEarlier = link < otherLink ? far : otherFar;
            seats[2 * ofEarlier + 1] = toLaterRoot ^ (seats[2 * ofEarlier + 1] & 1);
            seats[2 * far] = otherFar;
            seats[2 * otherFar] = far;
        }
    }

    private void seat(int seat, int far, int link) {
        seats[2 * seat] = far;
        seats[2 * seat + 1] = link;
    }

    /** An edge's link gives way to its direction, 1 for up, which the earlier edges then read. */
    private void alternateAlongTrails(int bit, long seed) {
        int[] selected = new int[EDGES_PER_SLICE];
        for (int from = (count - 1) / EDGES_PER_SLICE * EDGES_PER_SLICE; from >= 0; from -= EDGES_PER_SLICE) {
            for (int i = select(from, bit, selected) - 1; i >= 0; i--) {
                int edge = selected[i];
                int link = links.get(edge);
                int up = link == ROOT
                        ? (int) (Hashing.hash(seed, first + edge) >>> 63)
                        : links.get(link >> 1) ^ (link & 1);
                links.set(edge, up);
                sixteenths.set(first + edge, sixteenths.get(first + edge) + (2 * up - 1) * bit);
            }
        }
    }

    /** Lists the edges of one slice that have the bit, with no branch to mispredict. Returns their number. */
    private int select(int from, int bit, int[] selected) {
        job.progress().stopIfCancelled();
        IntArray.Slice slice = sixteenths.slice(first + from, first + Math.min(count, from + EDGES_PER_SLICE));
        int shift = Integer.numberOfTrailingZeros(bit);
        int found = 0;
        for (int i = 0; i < slice.length(); i++) {
            selected[found] = from + i;
            found += slice.get(i) >> shift & 1;
        }
        return found;
    }
}
