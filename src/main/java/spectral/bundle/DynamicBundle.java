package spectral.bundle;

import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.IntArray;
import spectral.sketch.EdgeUpdates;

/**
 * A bundle sparsifier under inserts and deletes, by the reduction of Abraham, Durfee, Koutis, Krinninger and Peng.
 *
 * <p>The edges are split into parts, each with a {@link DecrementalSparsifier}, and the sum of those is a sparsifier of
 * the whole. A delete goes to its part. New edges wait, kept as they are, until there is one per node; then they become
 * a part, and parts of like size merge as the digits of a binary counter carry. So an edge is built into a part about
 * once for each doubling of the degree. Parts also merge when half of one is deleted, or when together they keep too
 * much.
 *
 * <p>There are far fewer spanners than the proof needs, so ε is only measured, in tests. It holds every edge, in the
 * job's arena, and serves one thread. Only {@link #settle} can be cancelled, and the graph survives that.
 */
public final class DynamicBundle implements EdgeUpdates {
    // Above this, so few spanners would be peeled that thin cuts are sampled.
    private static final double GREATEST_EPSILON = 0.7;
    // Not derived: DynamicBundleTest holds its graphs within ε and under the size limit with these.
    private static final double SPANNERS_AT_EPSILON_ONE = 2.5;
    private static final double SIZE_LIMIT_AT_EPSILON_ONE = 16;

    // A merge that leaves less room than this under the size limit would soon be needed again.
    private static final double MOST_SIZE_LIMIT_USED = 0.9;
    private static final double GROWTH_ABOVE_SIZE_LIMIT = 1.5;

    private final Job job;
    private final int spanners;
    private final double sizeLimit;
    private final long seed;
    private final EdgeTable table;

    // Oldest and largest first.
    private final List<Part> parts = new ArrayList<>();
    private final Members waiting;

    // For each edge: its part, or −1 while it waits; its position among the members there; its place in the sparsifier.
    private final IntArray homes;
    private final IntArray positions;
    private final IntArray places;
    private double mostKeptPerNode;
    private LongConsumer changedPairs = pair -> {};

    private record Part(Members members, int firstSize, DecrementalSparsifier sparsifier) {}

    /** Work on one edge. */
    interface WeightParts<E extends Exception> {
        void visit(WeightPart piece) throws E;
    }

    public DynamicBundle(Job job, double epsilon, long seed) {
        double inverseSquare = Math.pow(Math.min(epsilon, GREATEST_EPSILON), -2);
        this.job = job;
        this.seed = Hashing.derive(seed, "bundle");
        spanners = (int) Math.ceil(SPANNERS_AT_EPSILON_ONE * inverseSquare);
        sizeLimit = SIZE_LIMIT_AT_EPSILON_ONE * inverseSquare;
        mostKeptPerNode = sizeLimit;
        table = new EdgeTable(job.arena());
        homes = job.arena().ints(0);
        positions = job.arena().ints(0);
        places = job.arena().ints(0);
        waiting = new Members(job.arena().ints(0));
    }

    /**
     * Parallel relationships add up, so the id is not needed.
     *
     * @throws NoSuchElementException if the old weight was never given
     */
    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        if (oldWeight == 0 || newWeight == 0) {
            add(WeightPart.of(source, target, newWeight - oldWeight));
            return;
        }
        WeightPart removed = WeightPart.of(source, target, -oldWeight);
        WeightPart added = WeightPart.of(source, target, newWeight);
        if (removed.exponent() == added.exponent() && table.find(removed) != EdgeTable.NONE) {
            add(new WeightPart(added.pair(), added.exponent(), added.amount() + removed.amount()));
        } else {
            add(removed);
            add(added);
        }
    }

    /** Does the merges that the changes so far call for, which is usually none. */
    public void settle() {
        int first = firstToMerge();
        if (first < parts.size() || isCarryDue()) {
            mergeFrom(first);
        }
        double most = mostKeptPerNode * table.activeNodes();
        if (keptCount() > most) {
            if (parts.size() > 1) {
                mergeFrom(1);
            }
            if (keptCount() > MOST_SIZE_LIMIT_USED * most) {
                mergeFrom(0);
            }
        }
    }

    /** Settles, and returns the kept edges with the graph's degrees matched, in the arena of {@code owner}. */
    public Graph sparsifier(Job owner) {
        settle();
        EdgeList edges = new EdgeList(owner.arena(), keptCount());
        waiting.forEach(piece -> edges.add(piece.low(), piece.high(), piece.weight()));
        for (Part part : parts) {
            part.sparsifier.forEachKept(
                    edge -> edges.add(table.get(edge).low(), table.get(edge).high(), part.sparsifier.keptWeight(edge)));
        }
        BundleSparsifier.matchDegrees(
                owner,
                edges,
                IntStream.range(0, table.nodeCount()).mapToDouble(table::degree).toArray());
        return GraphBuilder.fromTrueWeights(owner, table.nodeCount(), List.of(edges), Aggregation.SUM);
    }

    /** Reports each kept pair, and from now on each one whose weight or whose ends' degrees may have changed. */
    public void reportTo(LongConsumer pairs) {
        changedPairs = pairs;
        waiting.forEach(piece -> pairs.accept(piece.pair()));
        parts.forEach(part -> part.sparsifier.forEachKept(this::report));
    }

    /** Before degrees are matched. */
    public double keptWeight(long pair) {
        double weight = 0;
        for (int edge = table.first(pair); edge != EdgeTable.NONE; edge = table.next(edge)) {
            weight += homes.get(edge) < 0
                    ? table.get(edge).weight()
                    : parts.get(homes.get(edge)).sparsifier.keptWeight(edge);
        }
        return weight;
    }

    public double degree(int node) {
        return node < table.nodeCount() ? table.degree(node) : 0;
    }

    long edgeCount() {
        return waiting.size
                + parts.stream().mapToLong(part -> part.members.size).sum();
    }

    <E extends Exception> void forEachEdge(WeightParts<E> pieces) throws E {
        for (Part part : parts) {
            part.members.forEach(pieces);
        }
        waiting.forEach(pieces);
    }

    void add(WeightPart piece) {
        int edge = table.find(piece);
        long amount = Math.addExact(
                piece.amount(), edge == EdgeTable.NONE ? 0 : table.get(edge).amount());
        if (amount != 0 && amount < 1L << WeightPart.FRACTION_BITS) {
            throw new NoSuchElementException("a relationship was changed that had not been seen");
        }
        changedPairs.accept(piece.pair());
        if (edge == EdgeTable.NONE) {
            enqueue(table.create(piece));
            return;
        }
        boolean stays = amount != 0
                && new WeightPart(piece.pair(), piece.exponent(), amount).level()
                        == table.get(edge).level();
        if (!stays) {
            withdraw(edge);
        }
        table.add(edge, piece);
        if (!stays && amount != 0) {
            enqueue(edge);
        }
    }

    private void report(int edge) {
        changedPairs.accept(table.get(edge).pair());
    }

    private long keptCount() {
        long count = waiting.size;
        for (Part part : parts) {
            count += part.sparsifier.keptCount();
        }
        return count;
    }

    private void enqueue(int edge) {
        homes.growTo(edge + 1L);
        positions.growTo(edge + 1L);
        places.growTo(edge + 1L);
        homes.set(edge, -1);
        waiting.add(edge);
    }

    private void withdraw(int edge) {
        if (homes.get(edge) < 0) {
            waiting.remove(edge);
        } else {
            Part part = parts.get(homes.get(edge));
            part.sparsifier.delete(edge, this::report);
            part.members.remove(edge);
        }
    }

    private boolean isCarryDue() {
        return waiting.size > table.activeNodes();
    }

    /** The oldest part that is half deleted or that a carry reaches, or else the number of parts. */
    private int firstToMerge() {
        int first = 0;
        while (first < parts.size() && 2L * parts.get(first).members.size >= parts.get(first).firstSize) {
            first++;
        }
        if (first == parts.size() && !isCarryDue()) {
            return first;
        }
        int size = waiting.size;
        for (Part part : parts.subList(first, parts.size())) {
            size += part.members.size;
        }
        while (first > 0 && Integer.highestOneBit(parts.get(first - 1).members.size) <= Integer.highestOneBit(size)) {
            size += parts.get(--first).members.size;
        }
        return first;
    }

    /** Makes one part of the waiting edges and the parts from {@code first} on. */
    private void mergeFrom(int first) {
        waiting.forEach(piece -> changedPairs.accept(piece.pair()));
        while (parts.size() > first) {
            Part part = parts.remove(parts.size() - 1);
            part.sparsifier.forEachKept(this::report);
            part.sparsifier.close();
            try (IntArray edges = part.members.edges) {
                for (int at = 0; at < part.members.size; at++) {
                    enqueue(edges.get(at));
                }
            }
        }
        if (waiting.size > 0) {
            waiting.edges.resize(waiting.size);
            DecrementalSparsifier sparsifier =
                    new DecrementalSparsifier(job, table, waiting.edges, places, spanners, seed);
            Members members = new Members(job.arena().ints(waiting.size));
            for (int at = 0; at < waiting.size; at++) {
                members.add(waiting.edges.get(at));
                homes.set(waiting.edges.get(at), first);
            }
            parts.add(new Part(members, members.size, sparsifier));
            sparsifier.forEachKept(this::report);
            waiting.size = 0;
            waiting.edges.resize(0);
        }
        if (first == 0) {
            double perNode = keptCount() / Math.max(1.0, table.activeNodes());
            mostKeptPerNode =
                    perNode <= MOST_SIZE_LIMIT_USED * sizeLimit ? sizeLimit : GROWTH_ABOVE_SIZE_LIMIT * perNode;
        }
    }

    /** A set of edges. Each edge is in one such set, so they share {@code positions}. */
    private final class Members {
        private final IntArray edges;
        private int size;

        Members(IntArray edges) {
            this.edges = edges;
        }

        void add(int edge) {
            edges.growTo(size + 1L);
            positions.set(edge, size);
            edges.set(size++, edge);
        }

        void remove(int edge) {
            int last = edges.get(--size);
            edges.set(positions.get(edge), last);
            positions.set(last, positions.get(edge));
        }

        <E extends Exception> void forEach(WeightParts<E> pieces) throws E {
            for (int at = 0; at < size; at++) {
                pieces.visit(table.get(edges.get(at)));
            }
        }
    }
}
