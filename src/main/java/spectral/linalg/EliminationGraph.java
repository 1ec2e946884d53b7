package spectral.linalg;

import java.util.Arrays;
import java.util.SplittableRandom;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.LongArray;

/**
 * The multigraph that is left during elimination. Each edge is a record of 32 bytes, linked into the lists of both its
 * ends. Eliminating a node reuses its edges for the tree that replaces them, so the structure never grows.
 */
final class EliminationGraph {
    static final int BYTES_PER_EDGE = 32;

    // A record is four longs: the next link at either end, the XOR of the ends, and the weight (0 once dead).
    // A link is the index of the long that holds the following link.
    private static final int ENDS = 2;
    private static final int WEIGHT = 3;
    private static final long NO_LINK = -1;

    private final LongArray records;
    private final long[] heads;
    private final DegreeQueue queue;
    private final SplittableRandom random;

    // The neighbours of the node being eliminated; all but "order" are indexed by node.
    private final double[] weightTo;
    private final long[] linkTo;
    private final int[] degreeChanges;
    private final long[] order;
    private final double[] weightFrom;
    private int neighbourCount;
    private double totalWeight;

    EliminationGraph(Job job, Graph graph, Grounding grounding, long seed) {
        int nodeCount = graph.nodeCount();
        records = job.arena().longs(4 * graph.edgeCount());
        heads = new long[nodeCount];
        random = new SplittableRandom(seed);
        weightTo = new double[nodeCount];
        linkTo = new long[nodeCount];
        degreeChanges = new int[nodeCount];
        order = new long[nodeCount];
        weightFrom = new double[nodeCount + 1];
        Arrays.fill(heads, NO_LINK);
        long[] degrees = new long[nodeCount];
        long[] nextRecord = {0};
        graph.forEachEdge(job, (source, target, weight) -> {
            long record = nextRecord[0];
            nextRecord[0] += 4;
            fill(record, source, target, weight);
            link(record, source);
            link(record + 1, target);
            degrees[source]++;
            degrees[target]++;
        });
        queue = new DegreeQueue(degrees);
        for (int node = 0; node < nodeCount; node++) {
            if (!grounding.isRoot(node)) {
                queue.add(node);
            }
        }
    }

    /** Eliminates a node of least degree and returns it. The accessors below then describe its star. */
    int eliminateNext() {
        int node = queue.takeLowest();
        collectNeighbours(node);
        sortLightestFirst();
        replaceStarByTree();
        return node;
    }

    int neighbourCount() {
        return neighbourCount;
    }

    int neighbour(int position) {
        return (int) order[position];
    }

    double weight(int position) {
        return weightTo[neighbour(position)];
    }

    double totalWeight() {
        return totalWeight;
    }

    private void collectNeighbours(int node) {
        for (int position = 0; position < neighbourCount; position++) {
            weightTo[neighbour(position)] = 0;
        }
        neighbourCount = 0;
        totalWeight = 0;
        for (long link = heads[node]; link != NO_LINK; link = records.get(link)) {
            long record = link & ~3L;
            double weight = Double.longBitsToDouble(records.get(record + WEIGHT));
            if (weight == 0) {
                continue;
            }
            int other = (int) records.get(record + ENDS) ^ node;
            if (weightTo[other] == 0) {
                order[neighbourCount++] = other;
                linkTo[other] = link;
                degreeChanges[other] = 0;
            } else {
                degreeChanges[other]--;
            }
            records.set(record + WEIGHT, 0);
            weightTo[other] += weight;
            totalWeight += weight;
        }
    }

    private void sortLightestFirst() {
        // Shares are compared as floats, so that rounding breaks no tie and the graph's scale changes no choice.
        for (int position = 0; position < neighbourCount; position++) {
            float share = (float) (weight(position) / totalWeight);
            order[position] = Pairs.of(Float.floatToRawIntBits(share), neighbour(position));
        }
        Arrays.sort(order, 0, neighbourCount);
        weightFrom[neighbourCount] = 0;
        for (int position = neighbourCount - 1; position >= 0; position--) {
            weightFrom[position] = weightFrom[position + 1] + weight(position);
        }
    }

    /** Each neighbour is joined to one heavier neighbour, drawn by weight: in expectation, the exact clique. */
    private void replaceStarByTree() {
        for (int position = 0; position < neighbourCount; position++) {
            int neighbour = neighbour(position);
            double heavierWeight = weightFrom[position + 1];
            double weight = weight(position) * (heavierWeight / totalWeight);
            if (weight > 0) {
                int partner = neighbour(lastPositionAbove(position + 1, random.nextDouble() * heavierWeight));
                fill(linkTo[neighbour] & ~3L, neighbour, partner, weight);
                link(linkTo[neighbour], partner);
                degreeChanges[partner]++;
            } else {
                degreeChanges[neighbour]--;
            }
            queue.changeDegree(neighbour, degreeChanges[neighbour]);
        }
    }

    private int lastPositionAbove(int from, double weight) {
        int position = from;
        for (int left = neighbourCount - from; left > 1; left -= left / 2) {
            position += weightFrom[position + left / 2] > weight ? left / 2 : 0;
        }
        return position;
    }

    private void fill(long record, int source, int target, double weight) {
        records.set(record + ENDS, source ^ target);
        records.set(record + WEIGHT, Double.doubleToRawLongBits(weight));
    }

    private void link(long link, int node) {
        records.set(link, heads[node]);
        heads[node] = link;
    }
}
