package spectral.neo4j.call;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.analysis.HeapRoom;
import spectral.api.Internal;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.GraphBuilder;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Workers;
import spectral.memory.Arena;
import spectral.memory.OverBudgetException;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.RunConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.maintain.follow.SnapshotSource;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.neo4j.runtime.TrackedJob;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphWriter;
import spectral.neo4j.store.NodeValues;
import spectral.neo4j.store.ProjectedNodes;
import spectral.neo4j.store.StoreReader;
import spectral.neo4j.store.StreamedGraph;
import spectral.neo4j.store.projected.Loan;
import spectral.neo4j.store.projected.ProjectedGraph;
import spectral.neo4j.store.projected.Scan;
import spectral.operator.Shape;
import spectral.operator.WithEdgeList;
import spectral.sparsify.MemoryEstimate;

/**
 * One procedure call: read the graph, compute, deliver. It owns the call's memory, threads and progress entry, and
 * closing it releases them, unless {@link #stream} has handed the memory on to the rows.
 */
@Internal
public final class Call implements AutoCloseable {
    public static final Need READING_ONLY = (nodes, relationships) -> GraphBuilder.PEAK_BYTES_PER_EDGE * relationships;

    private static final double READ = 0.35;
    private static final double COMPUTED = 0.8;

    private final CallContext context;
    private final RunConfig run;
    private final TrackedJob progress;
    private final HeapAllowance.Claim heap;
    private final StoredNodes nodes;
    private Job job;
    // For the nodes that were read. What a procedure claims comes on top.
    private long heapClaimed;
    private @Nullable Loan loan;
    private volatile @Nullable SnapshotSource snapshot;
    private boolean takesTurns;
    private boolean streaming;
    private boolean computesWhileStreaming;
    private long readMillis;
    private long computeMillis;

    /** The least off-heap memory that a call needs, for so many nodes and relationships. */
    public interface Need {
        long bytes(long nodes, long relationships);
    }

    public Call(CallContext context, String name, RunConfig run) {
        this.context = context;
        this.run = run;
        nodes = new StoredNodes(context);
        TrackedJob.Origin origin =
                new TrackedJob.Origin(name, context.database().databaseName(), context.user());
        progress = new TrackedJob(context.plugin(), origin, run.logProgress(), this::stopIfCancelled);
        heap = context.plugin().heap().claim();
        job = new Job(new Arena(context.plugin().budget()), new Workers(run.concurrency()), progress);
    }

    /** The graph may be one that calls share, and then have nodes that are {@linkplain StoredNodes#isGone gone}. */
    public ProjectedGraph read(GraphConfig graph, Need need) {
        return read(context.source(graph), graph, need);
    }

    public ProjectedGraph read(GraphSource source, GraphConfig graph, Need need) {
        takesTurns = graph.maintained() != null;
        long start = System.nanoTime();
        Loan borrowed = source.lend(reader(), context.plugin().budget(), graph);
        if (borrowed == null) {
            return read(List.of(source), graph, need).get(0);
        }
        loan = borrowed;
        nodes.readFromMemory(borrowed.deletionsReflected());
        claimHeapForNodes(borrowed.graph().operator().equivalent().nodeCount());
        readMillis = millisSince(start);
        return borrowed.graph();
    }

    /** Reads several graphs onto one set of nodes. The keys are those of the first. */
    public List<ProjectedGraph> read(List<GraphSource> sources, GraphConfig graph, Need need) {
        long start = System.nanoTime();
        // Counts do not tell how much a filter lets through.
        if (!run.sudo() && graph.filter().isEmpty()) {
            refuseIfTooLarge(sources, need);
        }
        if (sources.get(0) instanceof SnapshotSource held) {
            hold(held, MemoryEstimate.heapBytesPerNode(job.workers().threads()));
        } else {
            sources.get(0).deletionsReflected().ifPresent(nodes::readFromMemory);
        }
        List<ProjectedGraph> read = reader().project(sources, graph, nodes::wasDeleted);
        releaseSnapshot();
        claimHeapForNodes(read.get(0).operator().equivalent().nodeCount());
        if (!(read.get(0).operator() instanceof WithEdgeList)) {
            // Its members and its groups seldom have one label, so it is easily left empty by mistake.
            requireLabelsToAdmitAny(sources.get(0), read.get(0).scan());
        }
        readMillis = millisSince(start);
        return read;
    }

    /** Waits for its turn with so much heap for each node, and only then takes a snapshot, which it closes with the call. */
    public void hold(SnapshotSource source, long heapBytesPerNode) {
        takesTurns = true;
        if (!run.sudo()) {
            heapClaimed = Math.max(heapClaimed, size(source).nodes() * heapBytesPerNode);
            raiseHeapTo(heapClaimed);
        }
        snapshot = source;
        nodes.readFromMemory(source.deletionsReflected().orElseThrow());
    }

    private void requireLabelsToAdmitAny(GraphSource source, Scan scan) {
        if (scan.relationshipCount() == 0) {
            source.requireLabelsToAdmitAny(reader());
        }
    }

    /** Claims more heap than reading did, and goes on with fewer threads if that is what fits. */
    public void claimHeap(long bytes, long bytesPerThread) {
        if (run.sudo()) {
            return;
        }
        long threads =
                Math.min(job.workers().threads(), (heap.room() - heapClaimed - bytes) / Math.max(1, bytesPerThread));
        threads = bytesPerThread == 0 ? job.workers().threads() : Math.max(1, threads);
        raiseHeapTo(heapClaimed + bytes + threads * bytesPerThread);
        if (threads < job.workers().threads()) {
            job.workers().close();
            job = new Job(job.arena(), new Workers(threads), progress);
        }
    }

    /** As a {@link HeapRoom}, on top of what reading claimed. */
    public long claimHeapUpTo(long least, long wanted) {
        long bytes = Math.max(least, Math.min(wanted, heapRoom()));
        claimHeap(bytes, 0);
        return bytes;
    }

    /** Opens a graph that is never held, for {@link #computeWhileReading}. */
    public StreamedGraph openStream(GraphSource source, Aggregation aggregation, Need need) {
        if (!run.sudo()) {
            refuseIfTooLarge(List.of(source), need);
        }
        if (source instanceof SnapshotSource held) {
            hold(held, 0);
        } else {
            source.deletionsReflected().ifPresent(nodes::readFromMemory);
        }
        return new StreamedGraph(reader(), source, aggregation);
    }

    public <T> T computeWhileReading(StreamedGraph edges, Function<Job, T> algorithm) {
        long start = System.nanoTime();
        T result = namingKeys(algorithm, job.part(0, COMPUTED));
        readMillis = edges.readingTime().toMillis();
        computeMillis = millisSince(start) - readMillis;
        return result;
    }

    public Job job() {
        return job;
    }

    public GraphSource.Size size(GraphSource source) {
        return source.size(reader());
    }

    public <T> T compute(Function<Job, T> algorithm) {
        long start = System.nanoTime();
        T result = namingKeys(algorithm, job.part(READ, COMPUTED));
        computeMillis += millisSince(start);
        return result;
    }

    /** Returns the milliseconds that it took. */
    public long write(
            WriteConfig output, GraphWriter.Content content, long[] nodeIds, GraphWriter.@Nullable Extra extra) {
        long start = System.nanoTime();
        GraphWriter.write(
                job.part(COMPUTED, 1), context.kernel(), context.database()::beginTx, output, content, nodeIds, extra);
        return millisSince(start);
    }

    /** Adds a result to a GDS graph, which keeps it on the heap. Returns the milliseconds that it took. */
    public long mutate(long heapBytes, Consumer<Job> addition) {
        long start = System.nanoTime();
        claimHeap(heapBytes, 0);
        addition.accept(job.part(COMPUTED, 1));
        return millisSince(start);
    }

    public StoredNodes nodes() {
        return nodes;
    }

    /** A numeric property of each node of the input, from where the graph came. */
    double[] nodeValues(Scan input, NodeValues wanted) {
        ProjectedNodes projected = input.projectedNodes();
        return projected == null
                ? compute(part -> wanted.read(part, context.kernel(), nodes.idsInStore(input)))
                : wanted.read(projected, input.nodeIds());
    }

    /** An old result must not give way to one that is empty only because of a wrong label. */
    public void requireWritable(GraphSource source, Scan scan, WriteConfig output) {
        nodes.requireAllStored(job, scan);
        if (Arrays.stream(scan.nodeIds()).anyMatch(nodes::wasDeleted)) {
            throw new InputException(
                    "A node was deleted that the maintained graph still has, so nothing was written. Wait with spectral.maintain.await(), and call again.");
        }
        if (output.replace()) {
            requireLabelsToAdmitAny(source, scan);
        }
    }

    /** Deletes all relationships of the output's type. */
    public void erase(WriteConfig output) {
        GraphWriter.Content empty = GraphWriter.Content.of(new EdgeList(job.arena()));
        write(new WriteConfig(output.type(), output.property(), true), empty, new long[0], null);
    }

    /**
     * Rows made on demand from the call's memory, which is freed when Neo4j closes the stream, read to its end or not.
     * Null stands for no row.
     */
    public <R> Stream<R> stream(long count, LongFunction<@Nullable R> rows) {
        streaming = true;
        return LongStream.range(0, count)
                .mapToObj(index -> row(rows, index))
                .filter(Objects::nonNull)
                .onClose(this::freeMemory);
    }

    /** Rows that are computed as they are read, some for each index. The whole call stays open until Neo4j closes the stream. */
    public <R> Stream<R> streamWhileComputing(int count, IntFunction<List<R>> rows) {
        computesWhileStreaming = true;
        return IntStream.range(0, count)
                .mapToObj(index -> rowsNow(rows, index))
                .flatMap(List::stream)
                .onClose(this::releaseAll);
    }

    /** On top of what reading claimed. */
    public long heapRoom() {
        return run.sudo() ? Long.MAX_VALUE : heap.room() - heapClaimed;
    }

    public Facts facts(ProjectedGraph input, ConfigReader config) {
        return facts(input.scan(), input.operator().shape(job), config);
    }

    public Facts facts(Scan scan, Shape shape, ConfigReader config) {
        return new Facts(scan, shape, job.arena().peakBytes(), readMillis, computeMillis, config);
    }

    @Override
    public void close() {
        if (!computesWhileStreaming) {
            releaseAll();
        }
    }

    private synchronized void releaseAll() {
        progress.close();
        job.workers().close();
        heap.close();
        releaseSnapshot();
        if (!streaming) {
            freeMemory();
        }
    }

    // Making a row excludes freeing, because a terminated transaction may be closed from another thread.
    private synchronized <R> @Nullable R row(LongFunction<@Nullable R> rows, long index) {
        progress.stopIfCancelled();
        return rows.apply(index);
    }

    private synchronized <R> List<R> rowsNow(IntFunction<List<R>> rows, int index) {
        progress.stopIfCancelled();
        heap.moveToThisThread();
        return rows.apply(index);
    }

    private synchronized void freeMemory() {
        job.close();
        if (loan != null) {
            loan.close();
            loan = null;
        }
    }

    private StoreReader reader() {
        return new StoreReader(job.part(0, READ), context.internal(), this::claimHeapForNodes);
    }

    private void refuseIfTooLarge(List<GraphSource> sources, Need need) {
        List<GraphSource.Size> sizes = sources.stream().map(this::size).toList();
        long relationships =
                sizes.stream().mapToLong(GraphSource.Size::relationships).sum();
        try {
            context.plugin().budget().requireRoomFor(need.bytes(sizes.get(0).nodes(), relationships));
        } catch (OverBudgetException tooLarge) {
            throw new OverBudgetException(
                    tooLarge,
                    "The need is estimated from " + relationships
                            + " relationships; `sudo: true` starts the job anyway, within the same limit.");
        }
    }

    private synchronized void claimHeapForNodes(int nodes) {
        if (!run.sudo()) {
            heapClaimed = Math.max(
                    heapClaimed,
                    nodes * MemoryEstimate.heapBytesPerNode(job.workers().threads()));
            raiseHeapTo(heapClaimed);
        }
    }

    private void raiseHeapTo(long bytes) {
        if (takesTurns) {
            heap.raiseInTurnTo(bytes, context.terminationGuard()::check);
        } else {
            heap.raiseTo(bytes);
        }
    }

    private void releaseSnapshot() {
        SnapshotSource held = snapshot;
        if (held != null) {
            held.close();
        }
    }

    private void stopIfCancelled() {
        context.terminationGuard().check();
        SnapshotSource held = snapshot;
        if (held != null) {
            held.requireNotRecalled();
        }
    }

    private static <T> T namingKeys(Function<Job, T> algorithm, Job part) {
        try {
            return algorithm.apply(part);
        } catch (InputException refused) {
            InputException.Parameter parameter = refused.parameter();
            if (parameter == null) {
                throw refused;
            }
            String key =
                    switch (parameter) {
                        case EDGE_LIMIT -> "maxRelationships";
                        case DIMENSION -> "embeddingDimension";
                        case DIAGONAL -> "diagonalProperty";
                        case METHOD -> "method";
                    };
            throw new InputException(refused.getMessage() + " The key for that is `" + key + "`.");
        }
    }

    private static long millisSince(long startNanos) {
        return Duration.ofNanos(System.nanoTime() - startNanos).toMillis();
    }
}
