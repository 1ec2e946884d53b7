package spectral.live;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;
import spectral.memory.OverBudgetException;
import spectral.memory.SharedValue;
import spectral.operator.Similarity;

/**
 * A graph that takes changes to its relationships, and publishes immutable {@link Snapshot}s of its merged edges.
 * Publishing copies only the pages that the changes touch. It holds a plain graph with its self-loops, or memberships,
 * at about 24 off-heap bytes an edge.
 *
 * <p>One thread changes it, and any may read and close its snapshots. Its memory is freed once it and all of those are
 * closed. With no snapshot open, a change needs no more room than it adds. After a failure it may only be closed.
 */
public final class ChangingGraph implements AutoCloseable {
    // Changes wait on the heap, to be written in key order. More of them spare a large graph from copying its pages
    // again and again.
    private static final int LEAST_WAITING = 1 << 12;
    private static final int MOST_WAITING = 1 << 20;
    private static final int HEAP_BYTES_PER_WAITING = 128;

    private final Kind kind;
    private final Arena arena;
    private final Room room;
    private final PageVersions versions;
    private final ParallelWeights parallels;
    private final LongArrayList keys = new LongArrayList();
    // The old and the new weight of each.
    private final DoubleArrayList weights = new DoubleArrayList();
    private int mostWaiting = LEAST_WAITING;
    private PagedRows rows;
    private PagedRows others = PagedRows.empty(false);
    private int nodeCount;
    // Of the next snapshot.
    private long version;

    /**
     * How relationships make up the graph.
     *
     * @param similarity null for a plain graph
     * @param reversed whether the members are the relationships' targets
     */
    public record Kind(Aggregation aggregation, @Nullable Similarity similarity, boolean reversed) {
        /** A relationship's edge: the lower node and the higher, or the member and the group. */
        public long edgeOf(int source, int target) {
            return (hasGroups() ? reversed : source > target) ? Pairs.of(target, source) : Pairs.of(source, target);
        }

        /** Whether the edges are memberships. */
        public boolean hasGroups() {
            return similarity != null;
        }

        /** Among memberships, a node in its own group is one like any other. */
        public boolean isLoop(long edge) {
            return !hasGroups() && Pairs.first(edge) == Pairs.second(edge);
        }

        /**
         * A plain graph's node is one <em>end</em> of edges. Among memberships node u is two: 2u as a member, and 2u +
         * 1 as a group.
         */
        public int endsPerNode() {
            return hasGroups() ? 2 : 1;
        }

        /** The two {@linkplain #endsPerNode ends} of an edge, as a pair. */
        public long endsOf(long edge) {
            return hasGroups() ? 2 * edge + 1 : edge;
        }
    }

    /** Work on equal relationships of one edge. */
    public interface Relationships {
        void visit(long edge, double weight, int repeats);
    }

    /** The graph's owner, as the giver of memory. */
    public interface Room {
        /** The budget is full. Frees what it can, such as snapshots, and returns whether another try could succeed. */
        boolean makeRoom();

        /** Sets its claim on the heap to this, if that can be spared. */
        boolean claimHeap(long bytes);
    }

    public ChangingGraph(MemoryBudget budget, Kind kind, Room room) {
        this.kind = kind;
        this.room = room;
        arena = new Arena(budget);
        versions = new PageVersions(arena);
        rows = PagedRows.empty(kind.similarity == Similarity.COSINE);
        try {
            parallels = new ParallelWeights(arena, kind.aggregation, this::withRoom);
        } catch (RuntimeException noRoom) {
            arena.close();
            throw noRoom;
        }
    }

    public Kind kind() {
        return kind;
    }

    /**
     * Changes one relationship of an {@linkplain Kind#edgeOf edge}, where 0 stands for absent.
     *
     * @throws NoSuchElementException now or by the next publishing, if the edge has no such relationship
     */
    public void change(long edge, double oldWeight, double newWeight) {
        keys.add(edge);
        weights.add(oldWeight);
        weights.add(newWeight);
        nodeCount = Math.max(nodeCount, Math.max(Pairs.first(edge), Pairs.second(edge)) + 1);
        if (keys.size() < mostWaiting) {
            return;
        }
        if (mostWaiting < Math.min(MOST_WAITING, rows.entryCount())
                && room.claimHeap(2L * mostWaiting * HEAP_BYTES_PER_WAITING)) {
            mostWaiting *= 2;
        } else {
            writePages();
        }
    }

    /** The caller closes it. */
    public SharedValue<Snapshot> publish() {
        flush();
        long own = version++;
        versions.open(own);
        return new SharedValue<>(
                new Snapshot(kind, rows, others, nodeCount, versions, own),
                arena::heldBytes,
                () -> versions.release(own));
    }

    public void forEachRelationship(Job job, Relationships visitor) {
        flush();
        Graph.Edges merged = (first, second, weight) -> {
            long edge = Pairs.of(first, second);
            parallels.forEach(edge, weight, (own, repeats) -> visitor.visit(edge, own, repeats));
        };
        Snapshot now = new Snapshot(kind, rows, others, nodeCount, versions, version);
        now.forEachEdge(job, merged);
        now.forEachLoop(job, merged);
    }

    @Override
    public void close() {
        versions.close();
        room.claimHeap(0);
    }

    /** Writes the changes that are waiting. */
    public void flush() {
        writePages();
        if (mostWaiting > LEAST_WAITING) {
            mostWaiting = LEAST_WAITING;
            keys.trim();
            weights.trim();
            room.claimHeap(0);
        }
    }

    private void writePages() {
        if (keys.isEmpty()) {
            return;
        }
        PageEntries merged = mergedChanges();
        PageWriter writer = new PageWriter(arena, versions, version, this::withRoom);
        if (kind.hasGroups()) {
            rows = writer.write(rows, merged, nodeCount);
            others = writer.write(others, merged.transposed(), nodeCount);
        } else {
            PageEntries edges = merged.where(edge -> !kind.isLoop(edge));
            PageEntries loops = merged.where(kind::isLoop);
            rows = writer.write(rows, edges.mergedWith(edges.transposed()), nodeCount);
            others = writer.write(others, loops, loops.size() == 0 ? 0 : nodeCount);
        }
    }

    /** The weight that each changed edge has after its changes, which are taken in their order. */
    private PageEntries mergedChanges() {
        long[] edges = keys.toLongArray();
        int[] order = PageEntries.sort(edges, 0);
        double[] after = new double[edges.length];
        int count = 0;
        for (int at = 0; at < edges.length; count++) {
            long edge = edges[at];
            double weight = (kind.isLoop(edge) ? others : rows).weight(Pairs.first(edge), Pairs.second(edge));
            for (; at < edges.length && edges[at] == edge; at++) {
                double left = parallels.remove(edge, weight, weights.getDouble(2 * order[at]));
                // A self-loop may be older than a checkpoint that has none.
                if (Double.isNaN(left) && !kind.isLoop(edge)) {
                    throw new NoSuchElementException();
                }
                weight = parallels.add(edge, Double.isNaN(left) ? weight : left, weights.getDouble(2 * order[at] + 1));
            }
            edges[count] = edge;
            after[count] = weight;
        }
        keys.clear();
        weights.clear();
        return new PageEntries(edges, after, count);
    }

    /** The step must be one that can be repeated. */
    private void withRoom(Runnable step) {
        while (true) {
            try {
                step.run();
                return;
            } catch (OverBudgetException noRoom) {
                if (!room.makeRoom()) {
                    throw noRoom;
                }
            }
        }
    }
}
