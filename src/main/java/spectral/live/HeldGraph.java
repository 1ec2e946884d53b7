package spectral.live;

import static spectral.live.Adjacency.first;
import static spectral.live.Adjacency.second;

import java.util.BitSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.cooccurrence.CooccurrenceOperator;
import spectral.cooccurrence.Memberships;
import spectral.cooccurrence.Similarity;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.Arena;
import spectral.memory.IntArray;
import spectral.operator.Reducible;
import spectral.operator.StoredOperator;

/**
 * A changing graph that is held in full, with its parallel relationships merged into edges. An edge joins two <em>ends</em>. In a plain graph
 * those are the nodes. With a similarity the edges are memberships, and node u is the end 2u as a member and 2u + 1 as a group.
 *
 * <p>One thread changes it, within {@link #write} once others can see it. Any other thread reads it within {@link #read}. It lives in the
 * given arena.
 */
@Internal
public final class HeldGraph {
    private final Kind kind;
    private final Adjacency edges;
    // An edge that has lost its last relationship weighs 0, until its follower has heard of that.
    private final CompactDoubles weights;
    private final ParallelWeights parallels;
    private final IntArray sizes;
    private final Worklist changed;
    // By end: the sum of its weights, or for a member that of their squares.
    private final RunningSums sums;
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private double largestDegree;
    private long changesAtLargestDegree;
    private long edgeCount;
    private long groupCount;
    private long pairCount;
    private long changes;

    /**
     * How relationships make up the graph.
     *
     * @param similarity null for a plain graph
     * @param reversed whether the members are the relationships' targets
     */
    public record Kind(Aggregation aggregation, @Nullable Similarity similarity, boolean reversed) {
        long pairOf(int source, int target) {
            if (similarity == null) {
                return Hashing.pair(Math.min(source, target), Math.max(source, target));
            }
            return Hashing.pair(2 * (reversed ? target : source), 2 * (reversed ? source : target) + 1);
        }

        int nodeOf(int end) {
            return similarity == null ? end : end / 2;
        }
    }

    /** The edges at one moment, on the nodes' own numbers. A membership runs from the member to the group. */
    public record Copy(
            EdgeList edges, int nodeCount, @Nullable Similarity similarity) {
        /** On at least so many nodes, in the job's arena. It uses up the edges. */
        public Reducible toOperator(Job job, int leastNodes) {
            int nodes = Math.max(nodeCount, leastNodes);
            if (similarity == null) {
                return new StoredOperator(GraphBuilder.fromTrueWeights(job, nodes, List.of(edges), Aggregation.SUM));
            }
            BitSet all = new BitSet();
            all.set(0, nodes);
            return new CooccurrenceOperator(Memberships.of(job, nodes, List.of(edges), false, Aggregation.SUM)
                    .project(job, all, similarity));
        }
    }

    /** Work on equal relationships between two ends. */
    interface Relationships {
        void visit(long pair, double weight, int repeats);
    }

    public HeldGraph(Arena arena, Kind kind) {
        this.kind = kind;
        edges = new Adjacency(arena);
        weights = new CompactDoubles(arena);
        parallels = new ParallelWeights(arena);
        sizes = arena.ints(0);
        changed = new Worklist(arena);
        sums = new RunningSums(arena);
    }

    public void write(Runnable changes) {
        lock.writeLock().lock();
        try {
            changes.run();
        } finally {
            lock.writeLock().unlock();
        }
    }

    public <T> T read(Supplier<T> reading) {
        lock.readLock().lock();
        try {
            return reading.get();
        } finally {
            lock.readLock().unlock();
        }
    }

    public long edgeCount() {
        return edgeCount;
    }

    public long changes() {
        return changes;
    }

    /** Null for a plain graph. */
    public @Nullable Long groupCount() {
        return kind.similarity == null ? null : groupCount;
    }

    /** The sum over the groups of their pairs, or null for a plain graph. */
    public @Nullable Long pairCount() {
        return kind.similarity == null ? null : pairCount;
    }

    /** Above every node that has ever had an edge. */
    public int nodeCount() {
        return edges.nodeCount() == 0 ? 0 : kind.nodeOf(edges.nodeCount() - 1) + 1;
    }

    public boolean hasEdgeAt(int node) {
        return kind.similarity == null ? size(node) > 0 : size(2 * node) + size(2 * node + 1) > 0;
    }

    public Copy copy(Arena arena) {
        EdgeList list = new EdgeList(arena, edgeCount);
        for (int edge = 0; edge < edges.numberLimit(); edge++) {
            if (weights.get(edge) > 0) {
                long pair = edges.pair(edge);
                list.add(kind.nodeOf(first(pair)), kind.nodeOf(second(pair)), weights.get(edge));
            }
        }
        return new Copy(list, nodeCount(), kind.similarity);
    }

    public Kind kind() {
        return kind;
    }

    /** A running sum, good to nine digits: a plain node's degree, or a member's squared length. */
    double sumOfEnd(int end) {
        return sums.get(end);
    }

    /** A member's Euclidean length. Where its squares leave the range of a double, it is added up afresh. */
    double length(int end) {
        if (sums.get(end) > 1e-290 && sums.get(end) < 1e290) {
            return Math.sqrt(sums.get(end));
        }
        double[] length = {0};
        edges.forEachAt(end, (edge, other) -> length[0] = Math.hypot(length[0], weights.get(edge)));
        return length[0];
    }

    /** At least the degree of any node of a plain graph. */
    double largestDegree() {
        return largestDegree;
    }

    /** Only for reading. */
    Adjacency edges() {
        return edges;
    }

    double weight(int edge) {
        return weights.get(edge);
    }

    /** The number of edges at an end. */
    int size(int end) {
        return end < sizes.length() ? sizes.get(end) : 0;
    }

    double sumAt(int end, IntToDoubleFunction ofEdge) {
        double[] sum = {0};
        edges.forEachAt(end, (edge, other) -> sum[0] += ofEdge.applyAsDouble(edge));
        return sum[0];
    }

    /** The edges whose weights have changed since {@link #forgetChanges}. */
    Worklist changed() {
        return changed;
    }

    /** Removes the edges that weigh 0, once the candidates have published that. */
    void forgetChanges(Job job, Candidates candidates) {
        write(() -> changed.drain(job, edge -> {
            if (weights.get(edge) == 0) {
                int end = second(edges.pair(edge));
                int place = edges.placeAtSecond(edge);
                edges.remove(edge);
                candidates.refill(end, place);
            }
        }));
    }

    /** Changes one relationship, where 0 stands for absent. */
    void change(long pair, double oldWeight, double newWeight) {
        // It comes first, as it tells readers that a failure may have left half of a change.
        changes++;
        int edge = edges.find(pair);
        if (edge == Adjacency.NONE) {
            edge = edges.add(pair);
            sizes.growTo(edges.nodeCount());
        }
        changed.add(edge);
        if (changes > changesAtLargestDegree + edges.nodeCount()) {
            // It would otherwise remember a huge weight for ever.
            changesAtLargestDegree = changes;
            largestDegree = IntStream.range(0, edges.nodeCount())
                    .mapToDouble(sums::get)
                    .max()
                    .orElse(0);
        }
        double before = weights.get(edge);
        if (oldWeight != 0) {
            remove(edge, oldWeight);
        }
        if (newWeight != 0) {
            add(edge, newWeight);
        }
        if ((before > 0) != (weights.get(edge) > 0)) {
            count(pair, before > 0 ? -1 : 1);
        }
        addToSum(first(pair), before, weights.get(edge));
        if (kind.similarity == null) {
            addToSum(second(pair), before, weights.get(edge));
        }
    }

    void forEachRelationship(Relationships visitor) {
        for (int edge = 0; edge < edges.numberLimit(); edge++) {
            long pair = edges.pair(edge);
            if (parallels.has(edge)) {
                parallels.forEach(edge, (weight, repeats) -> visitor.visit(pair, weight, repeats));
            } else if (weights.get(edge) > 0) {
                visitor.visit(pair, weights.get(edge), 1);
            }
        }
    }

    private void add(int edge, double weight) {
        if (weights.get(edge) > 0) {
            if (!parallels.has(edge)) {
                parallels.add(edge, weights.get(edge));
            }
            parallels.add(edge, weight);
        }
        merge(edge, weight, 1);
    }

    private void remove(int edge, double weight) {
        if (parallels.has(edge)) {
            parallels.remove(edge, weight);
            weights.set(edge, 0);
            parallels.forEach(edge, (left, repeats) -> merge(edge, left, repeats));
        } else if (weights.get(edge) == weight) {
            weights.set(edge, 0);
        } else {
            throw new NoSuchElementException();
        }
    }

    private void merge(int edge, double weight, int repeats) {
        weights.set(
                edge,
                kind.aggregation == Aggregation.SUM
                        ? weights.get(edge) + repeats * weight
                        : Math.max(weights.get(edge), weight));
    }

    private void addToSum(int end, double before, double after) {
        sums.add(end, term(after) - term(before));
        if (sums.needsRecount(end)) {
            sums.set(end, sumAt(end, edge -> term(weights.get(edge))));
        }
        largestDegree = Math.max(largestDegree, sums.get(end));
    }

    private double term(double weight) {
        return kind.similarity == null ? weight : weight * weight;
    }

    private void count(long pair, int change) {
        int before = sizes.get(second(pair));
        sizes.set(first(pair), sizes.get(first(pair)) + change);
        sizes.set(second(pair), before + change);
        edgeCount += change;
        groupCount += Integer.signum(before + change) - Integer.signum(before);
        pairCount += change > 0 ? before : 1 - before;
    }
}
