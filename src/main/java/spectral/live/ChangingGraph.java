package spectral.live;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.time.Duration;
import java.util.Arrays;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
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
 * closed. When the budget is full it recalls the old snapshots and waits for them, so a reader loses its call and the
 * graph loses no change. After any other failure it may only be closed.
 */
public final class ChangingGraph implements AutoCloseable {
    // Changes wait on the heap, to be written in key order. More of them spare a large graph from copying its pages
    // again and again.
    private static final int LEAST_WAITING = 1 << 17;
    private static final int MOST_WAITING = 1 << 20;
    private static final long PATIENCE_WITH_READERS = Duration.ofSeconds(30).toNanos();
    private static final long POLL = Duration.ofMillis(5).toNanos();

    private final Kind kind;
    private final Arena arena;
    private final Runnable whileWaiting;
    private final PageVersions versions;
    private final ParallelWeights parallels;
    private final LongArrayList keys = new LongArrayList();
    private final DoubleArrayList oldWeights = new DoubleArrayList();
    private final DoubleArrayList newWeights = new DoubleArrayList();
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

    /** {@code whileWaiting} is run while it waits for readers, and may throw to end that. */
    public ChangingGraph(MemoryBudget budget, Kind kind, Runnable whileWaiting) {
        this.kind = kind;
        this.whileWaiting = whileWaiting;
        arena = new Arena(budget);
        versions = new PageVersions(arena);
        rows = PagedRows.empty(kind.similarity == Similarity.COSINE);
        try {
            parallels = new ParallelWeights(arena);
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
        oldWeights.add(oldWeight);
        newWeights.add(newWeight);
        nodeCount = Math.max(nodeCount, Math.max(Pairs.first(edge), Pairs.second(edge)) + 1);
        if (keys.size() >= Math.min(MOST_WAITING, Math.max(LEAST_WAITING, rows.entryCount() / 2))) {
            writePages();
        }
    }

    /** The caller closes it. */
    public SharedValue<Snapshot> publish() {
        writePages();
        long own = version++;
        return new SharedValue<>(
                new Snapshot(kind, rows, others, nodeCount, versions.open(own)),
                arena::heldBytes,
                () -> versions.release(own));
    }

    public void forEachRelationship(Job job, Relationships visitor) {
        writePages();
        Graph.Edges merged = (first, second, weight) -> {
            long edge = Pairs.of(first, second);
            if (parallels.has(edge)) {
                parallels.forEach(edge, (own, repeats) -> visitor.visit(edge, own, repeats));
            } else {
                visitor.visit(edge, weight, 1);
            }
        };
        Snapshot now = new Snapshot(kind, rows, others, nodeCount, new AtomicBoolean());
        now.forEachEdge(job, merged);
        now.forEachLoop(job, merged);
    }

    @Override
    public void close() {
        versions.close();
    }

    private void writePages() {
        if (keys.isEmpty()) {
            return;
        }
        PageWriter.Entries merged = mergedChanges();
        PageWriter.Entries ofRows = kind.hasGroups() ? merged : select(merged, edge -> !kind.isLoop(edge), true, true);
        PageWriter.Entries ofOthers = kind.hasGroups()
                ? select(merged, edge -> true, false, true)
                : select(merged, kind::isLoop, true, false);
        withRoom(() -> {
            PageWriter writer = new PageWriter(arena, version);
            try {
                PagedRows nextRows = writer.write(rows, ofRows, nodeCount);
                others = writer.write(
                        others, ofOthers, !kind.hasGroups() && ofOthers.keys().length == 0 ? 0 : nodeCount);
                rows = nextRows;
            } catch (RuntimeException noRoom) {
                writer.made.forEach(Page::free);
                throw noRoom;
            }
            writer.replaced.forEach(page -> versions.replace(page, version));
        });
    }

    /** The weight that each changed edge has after its changes, which are taken in their order. */
    private PageWriter.Entries mergedChanges() {
        long[] edges = keys.toLongArray();
        long[] order = LongStream.range(0, edges.length).toArray();
        LongArrays.radixSort(edges, order);
        double[] weights = new double[edges.length];
        int count = 0;
        for (int at = 0; at < edges.length; count++) {
            long edge = edges[at];
            double weight = (kind.isLoop(edge) ? others : rows).weight(Pairs.first(edge), Pairs.second(edge));
            for (; at < edges.length && edges[at] == edge; at++) {
                weight = with(
                        edge, without(edge, weight, oldWeights.getDouble((int) order[at])), newWeights.getDouble((int)
                                order[at]));
            }
            edges[count] = edge;
            weights[count] = weight;
        }
        keys.clear();
        oldWeights.clear();
        newWeights.clear();
        keys.trim(PageWriter.PAGE_ENTRIES);
        oldWeights.trim(PageWriter.PAGE_ENTRIES);
        newWeights.trim(PageWriter.PAGE_ENTRIES);
        return new PageWriter.Entries(Arrays.copyOf(edges, count), Arrays.copyOf(weights, count));
    }

    private double with(long edge, double merged, double weight) {
        if (weight != 0 && merged != 0) {
            if (!parallels.has(edge)) {
                withRoom(() -> parallels.add(edge, merged));
            }
            withRoom(() -> parallels.add(edge, weight));
        }
        return merge(merged, weight, 1);
    }

    /** What is left is merged afresh, so that no rounding stays behind. A self-loop may be older than a checkpoint that has none. */
    private double without(long edge, double merged, double weight) {
        if (weight == 0) {
            return merged;
        }
        boolean held = parallels.has(edge) ? parallels.remove(edge, weight) : merged == weight;
        if (!held && !kind.isLoop(edge)) {
            throw new NoSuchElementException();
        }
        double[] left = {0};
        parallels.forEach(edge, (own, repeats) -> left[0] = merge(left[0], own, repeats));
        return held ? left[0] : merged;
    }

    private double merge(double merged, double weight, int repeats) {
        return kind.aggregation == Aggregation.SUM ? merged + repeats * weight : Math.max(merged, weight);
    }

    private static PageWriter.Entries select(
            PageWriter.Entries edges, LongPredicate wanted, boolean forwards, boolean backwards) {
        LongArrayList keys = new LongArrayList();
        DoubleArrayList weights = new DoubleArrayList();
        for (int i = 0; i < edges.keys().length; i++) {
            for (int turn = forwards ? 0 : 1; turn < (backwards ? 2 : 1) && wanted.test(edges.keys()[i]); turn++) {
                keys.add(Long.rotateLeft(edges.keys()[i], turn * Integer.SIZE));
                weights.add(edges.weights()[i]);
            }
        }
        return PageWriter.Entries.sorted(keys.toLongArray(), weights.toDoubleArray());
    }

    /** The step must change nothing when it finds no room. */
    private void withRoom(Runnable step) {
        for (long start = System.nanoTime(); ; ) {
            long held = arena.heldBytes();
            try {
                step.run();
                return;
            } catch (OverBudgetException noRoom) {
                while (versions.recallOld()
                        && arena.heldBytes() >= held
                        && System.nanoTime() - start < PATIENCE_WITH_READERS) {
                    whileWaiting.run();
                    LockSupport.parkNanos(POLL);
                }
                if (arena.heldBytes() >= held) {
                    throw noRoom;
                }
            }
        }
    }
}
