package spectral.sketch.heavy;

import spectral.memory.Arena;
import spectral.sketch.EdgeUpdates;

/** A {@link RowSketch} of a graph's relationships. {@link HeavyDecoder} reads it. */
final class HeavySketch implements EdgeUpdates, AutoCloseable {
    /** Decoding holds a number for each pair of nodes. */
    public static final int MOST_NODES = 2048;

    final GraphRows edges;
    final RowSketch rows;

    public HeavySketch(Arena owner, HeavyLayout layout) {
        this(owner, layout, MOST_NODES);
    }

    HeavySketch(Arena owner, HeavyLayout layout, int nodeCount) {
        edges = new GraphRows(nodeCount, false);
        rows = new RowSketch(owner, edges, layout);
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        int low = Math.min(source, target);
        int high = Math.max(source, target);
        if (low == high || low < 0 || high >= edges.columnCount()) {
            throw new IllegalArgumentException(
                    "Not an edge among %d nodes: %d to %d.".formatted(edges.columnCount(), source, target));
        }
        rows.change(id, edges.number(low, high), oldWeight, newWeight);
    }

    /** Adds another sketch, which is left as it is. */
    public void merge(HeavySketch other) {
        rows.merge(other.rows);
    }

    @Override
    public void close() {
        rows.close();
    }
}
