package spectral.graph;

import spectral.memory.Arena;
import spectral.memory.DoubleArray;
import spectral.memory.LongArray;

/** A growing off-heap list of weighted edges, 16 bytes each, for one thread at a time. */
public final class EdgeList implements AutoCloseable {
    public static final int BYTES_PER_EDGE = Long.BYTES + Double.BYTES;

    private final LongArray ends;
    private final DoubleArray weights;
    private long size;

    public EdgeList(Arena arena) {
        this(arena, 0);
    }

    public EdgeList(Arena arena, long capacity) {
        this(arena.longs(capacity), arena.doubles(capacity));
    }

    private EdgeList(LongArray ends, DoubleArray weights) {
        this.ends = ends;
        this.weights = weights;
    }

    public long size() {
        return size;
    }

    public void add(int source, int target, double weight) {
        if (size == weights.length()) {
            ends.growTo(size + 1);
            weights.growTo(size + 1);
        }
        set(size++, source, target, weight);
    }

    /** A list of that many edges, each of which has yet to be {@link #set}, by any thread. */
    public static EdgeList blank(Job job, long size) {
        EdgeList list = new EdgeList(job.longs(size), job.doubles(size));
        list.size = size;
        return list;
    }

    public void addAll(EdgeList other) {
        for (long edge = 0; edge < other.size; edge++) {
            add(other.source(edge), other.target(edge), other.weight(edge));
        }
    }

    public int source(long edge) {
        return Pairs.first(ends.get(edge));
    }

    public int target(long edge) {
        return Pairs.second(ends.get(edge));
    }

    public double weight(long edge) {
        return weights.get(edge);
    }

    /** For one inner loop, each as a {@link Pairs#of}. */
    public LongArray.Slice ends(long from, long to) {
        return ends.slice(from, to);
    }

    public DoubleArray.Slice weights(long from, long to) {
        return weights.slice(from, to);
    }

    public void set(long edge, int source, int target, double weight) {
        ends.set(edge, Pairs.of(source, target));
        weights.set(edge, weight);
    }

    public void setWeight(long edge, double weight) {
        weights.set(edge, weight);
    }

    /** Replaces each node number {@code i} by {@code numbers[i]}. */
    public void renumber(int[] numbers) {
        for (long edge = 0; edge < size; edge++) {
            ends.set(edge, Pairs.of(numbers[source(edge)], numbers[target(edge)]));
        }
    }

    /** Forgets the edges from {@code newSize} on. */
    public void truncate(long newSize) {
        size = Math.min(size, newSize);
    }

    /** Gives back the room kept for growth. */
    public void trim() {
        ends.resize(size);
        weights.resize(size);
    }

    @Override
    public void close() {
        ends.close();
        weights.close();
        size = 0;
    }
}
