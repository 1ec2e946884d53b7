package spectral.sparsify;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;
import spectral.graph.EdgeList;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.Vectors;
import spectral.memory.DoubleArray;
import spectral.memory.LongArray;

/**
 * An order of a graph's nodes that visits each community in one stretch: random vectors are smoothed over the edges, and
 * the nodes are halved again and again along the direction in which they spread most. It is on the heap.
 *
 * @param clarity how much of a smoothed vector survives one more round: near 1 for clear communities, and near 0 for none
 */
record Tour(int[] positions, double clarity) {
    private static final int BLOCKS = 2;
    private static final int WIDTH = 4;
    // A node's values and its neighbours' sums share a cache line.
    private static final int STRIDE = 2 * WIDTH;
    private static final int SIZE = BLOCKS * WIDTH;
    // Measured on digits and letters: from 3 to 9 rounds give the same modularity.
    private static final int ROUNDS = 6;
    private static final int POINTS_PER_DIRECTION = 48;
    private static final int POWER_STEPS = 3;
    private static final int MOST_DEPTH = 48;
    private static final int EDGES_PER_SLICE = 1 << 16;

    private static final int SORTING_LANES = 2;

    static Tour of(Job job, int nodeCount, EdgeList edges, long seed) {
        double[] degrees = new double[nodeCount];
        for (long edge = 0; edge < edges.size(); edge++) {
            degrees[edges.source(edge)] += edges.weight(edge);
            degrees[edges.target(edge)] += edges.weight(edge);
        }
        float[] points = new float[Math.multiplyExact(nodeCount, SIZE)];
        double[] clarities = new double[BLOCKS];
        job.forEach(
                BLOCKS,
                block -> clarities[block] = smooth(job, edges, degrees, Hashing.hash(seed, block), block, points));
        int[] order = IntStream.range(0, nodeCount).toArray();
        halve(job, points, order, 0, nodeCount, 0);
        int[] positions = new int[nodeCount];
        for (int position = 0; position < nodeCount; position++) {
            positions[order[position]] = position;
        }
        return new Tour(positions, Arrays.stream(clarities).average().orElseThrow());
    }

    /** The edges by their earlier end and then their later one, so that each node meets its own in the tour's order. Each is the second of a {@link Pairs pair}. */
    LongArray order(Job job, EdgeList edges) {
        int lanes = (int) Math.min(SORTING_LANES, 1 + edges.size() / EDGES_PER_SLICE);
        int[][] next = new int[lanes][positions.length];
        job.forEach(lanes, lane -> {
            for (long edge = edges.size() * lane / lanes, end = edges.size() * (lane + 1) / lanes; edge < end; edge++) {
                job.tick(edge);
                next[lane][Math.min(positions[edges.source(edge)], positions[edges.target(edge)])]++;
            }
        });
        int[] starts = new int[positions.length + 1];
        for (int position = 0, start = 0; position < positions.length; starts[++position] = start) {
            for (int[] ofLane : next) {
                int count = ofLane[position];
                ofLane[position] = start;
                start += count;
            }
        }
        LongArray sorted = job.longs(edges.size());
        job.forEach(lanes, lane -> {
            for (long edge = edges.size() * lane / lanes, end = edges.size() * (lane + 1) / lanes; edge < end; edge++) {
                job.tick(edge);
                int first = positions[edges.source(edge)];
                int second = positions[edges.target(edge)];
                sorted.set(next[lane][Math.min(first, second)]++, Pairs.of(Math.max(first, second), (int) edge));
            }
        });
        job.forEachRange(positions.length, (from, to) -> sortRuns(sorted, starts, (int) from, (int) to));
        return sorted;
    }

    private static void sortRuns(LongArray keys, int[] starts, int from, int to) {
        long[] run = new long[0];
        for (int position = from; position < to; position++) {
            LongArray.Slice slice = keys.slice(starts[position], starts[position + 1]);
            run = run.length < slice.length() ? new long[2 * slice.length()] : run;
            for (int i = 0; i < slice.length(); i++) {
                run[i] = slice.get(i);
            }
            Arrays.sort(run, 0, slice.length());
            for (int i = 0; i < slice.length(); i++) {
                slice.set(i, run[i]);
            }
        }
    }

    /** Returns the last round's Rayleigh quotient. */
    private static double smooth(Job job, EdgeList edges, double[] degrees, long seed, int block, float[] points) {
        double[] x = new double[Math.multiplyExact(degrees.length, STRIDE)];
        Arrays.setAll(x, i -> i % STRIDE < WIDTH ? Hashing.uniform(seed, i) - 0.5 : 0);
        double clarity = 0;
        for (int round = 0; round < ROUNDS; round++) {
            centre(x, degrees);
            sumNeighbours(job, edges, x);
            double product = 0;
            double length = 0;
            for (int node = 0; node < degrees.length; node++) {
                for (int i = node * STRIDE; i < node * STRIDE + WIDTH; i++) {
                    product += x[i] * x[i + WIDTH];
                    length += degrees[node] * x[i] * x[i];
                    x[i] = degrees[node] == 0 ? 0 : x[i + WIDTH] / degrees[node];
                    x[i + WIDTH] = 0;
                }
            }
            clarity = product / length;
        }
        for (int i = 0; i < degrees.length * WIDTH; i++) {
            points[i / WIDTH * SIZE + block * WIDTH + i % WIDTH] = (float) x[i / WIDTH * STRIDE + i % WIDTH];
        }
        return clarity;
    }

    private static void centre(double[] x, double[] degrees) {
        double volume = 0;
        double[] sums = new double[WIDTH];
        for (int node = 0; node < degrees.length; node++) {
            volume += degrees[node];
            for (int column = 0; column < WIDTH; column++) {
                sums[column] += degrees[node] * x[node * STRIDE + column];
            }
        }
        Vectors.divide(sums, volume);
        for (int node = 0; node < degrees.length; node++) {
            for (int column = 0; column < WIDTH; column++) {
                x[node * STRIDE + column] -= sums[column];
            }
        }
    }

    private static void sumNeighbours(Job job, EdgeList edges, double[] x) {
        for (long from = 0; from < edges.size(); from += EDGES_PER_SLICE) {
            job.progress().stopIfCancelled();
            long to = Math.min(edges.size(), from + EDGES_PER_SLICE);
            sumNeighbours(edges.ends(from, to), edges.weights(from, to), x);
        }
    }

    /** A run of edges from one source keeps that node's sums in registers. */
    private static void sumNeighbours(LongArray.Slice ends, DoubleArray.Slice weights, double[] x) {
        for (int edge = 0; edge < ends.length(); ) {
            long source = Pairs.first(ends.get(edge));
            int i = (int) source * STRIDE;
            double x0 = x[i], x1 = x[i + 1], x2 = x[i + 2], x3 = x[i + 3];
            double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
            for (; edge < ends.length() && Pairs.first(ends.get(edge)) == source; edge++) {
                int j = Pairs.second(ends.get(edge)) * STRIDE;
                double weight = weights.get(edge);
                x[j + WIDTH + 3] += weight * x3;
                s0 += weight * x[j];
                s1 += weight * x[j + 1];
                s2 += weight * x[j + 2];
                s3 += weight * x[j + 3];
                x[j + WIDTH] += weight * x0;
                x[j + WIDTH + 1] += weight * x1;
                x[j + WIDTH + 2] += weight * x2;
            }
            x[i + WIDTH] += s0;
            x[i + WIDTH + 1] += s1;
            x[i + WIDTH + 2] += s2;
            x[i + WIDTH + 3] += s3;
        }
    }

    /** At the mean and not the median, which would cut through a community more often. */
    private static void halve(Job job, float[] points, int[] order, int from, int to, int depth) {
        if (to - from < 4 || depth == MOST_DEPTH) {
            return;
        }

        int stride = 1 + (to - from) / POINTS_PER_DIRECTION;
        double[] mean = new double[SIZE];
        for (int at = from; at < to; at += stride) {
            addPoint(mean, 1.0 / ((to - from + stride - 1) / stride), points, order[at]);
        }
        double[] direction = mean.clone();
        addPoint(direction, -1, points, order[from]);
        for (int step = 0; step < POWER_STEPS; step++) {
            double[] next = new double[SIZE];
            double middle = Vectors.dot(mean, direction);
            for (int at = from; at < to; at += stride) {
                addPoint(next, along(direction, points, order[at]) - middle, points, order[at]);
            }
            Vectors.divide(next, Math.max(Double.MIN_NORMAL, Vectors.largestSize(next)));
            direction = next;
        }
        double middle = Vectors.dot(mean, direction);
        int split = from;
        for (int at = from; at < to; at++) {
            if (along(direction, points, order[at]) < middle) {
                IntArrays.swap(order, at, split++);
            }
        }
        int[] bounds = {from, split, to};
        if (split > from && split < to) {
            job.forEach(2, half -> halve(job, points, order, bounds[half], bounds[half + 1], depth + 1));
        }
    }

    private static double along(double[] direction, float[] points, int node) {
        double sum = 0;
        for (int i = 0; i < SIZE; i++) {
            sum += direction[i] * points[node * SIZE + i];
        }
        return sum;
    }

    private static void addPoint(double[] sum, double factor, float[] points, int node) {
        for (int i = 0; i < SIZE; i++) {
            sum[i] += factor * points[node * SIZE + i];
        }
    }
}
