package spectral.neo4j.call;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Workers;
import spectral.memory.Arena;
import spectral.memory.SharedValue;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.NodeReference;
import spectral.neo4j.config.RunConfig;
import spectral.neo4j.maintain.PublishedSparsifier;
import spectral.neo4j.maintain.SnapshotSource;
import spectral.neo4j.runtime.TrackedJob;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphWriter;
import spectral.neo4j.store.NodeProperties;
import spectral.neo4j.store.ProjectedGraph;
import spectral.neo4j.store.StoreReader;
import spectral.neo4j.store.StreamedGraph;
import spectral.operator.Shape;
import spectral.operator.WithEdgeList;
import spectral.operator.WithEquivalent;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.Sparsifier;

/**
 * One procedure call: read the graph, compute, deliver. It owns the call's memory, threads and progress entry, and
 * closing it releases them, unless {@link #stream} has handed the memory on to the rows.
 */
public final class Call implements AutoCloseable {

    /** The number of a node that exists, but has no edge in the graph. */
    public static final int OUTSIDE = -1;

    private static final double READ = 0.35;
    private static final double COMPUTED = 0.8;

    private final CallContext context;
    private final RunConfig run;
    private final TrackedJob progress;
    private final CallHeap heap;
    private final StoredNodes nodes;
    private Factoring factoring = new Factoring(this, null);
    private Job job;
    private @Nullable ProjectedGraph input;
    private @Nullable SharedValue<ProjectedGraph> loan;
    private volatile @Nullable SnapshotSource snapshot;
    private @Nullable MaintainedInput maintained;
    private long lagMillis;
    private boolean streaming;
    private boolean computesWhileStreaming;
    private long readMillis;
    private long computeMillis;

    /** A node that the user named. */
    public record Located(long id, int number) {}

    public Call(CallContext context, String name, RunConfig run) {
        this.context = context;
        this.run = run;
        nodes = new StoredNodes(context);
        TrackedJob.Origin origin =
                new TrackedJob.Origin(name, context.database().databaseName(), context.user());
        progress = new TrackedJob(context.plugin(), origin, run.logProgress(), this::stopIfCancelled);
        heap = new CallHeap(context, run.sudo());
        job = new Job(new Arena(context.plugin().budget()), new Workers(run.concurrency()), progress);
    }

    /** One that has read the graph of an analysis. */
    public static Call reading(CallContext context, String name, AnalysisConfig config) {
        boolean writes = config.reader().has(AnalysisConfig.WRITE_PROPERTY);
        if (writes) {
            GraphWriter.requireWriteAccess(context.kernel());
        }
        Call call = new Call(context, name, config.run());
        try {
            call.read(context.source(config.graph()), config.graph());
            if (writes) {
                call.nodes.requireAllStored(call.job, call.input().nodeIds());
            }
            return call;
        } catch (RuntimeException | Error failure) {
            call.close();
            throw failure;
        }
    }

    /**
     * Waits until a maintained graph has the commits from before the call. Reading does so by itself.
     *
     * @param sources if given, it may give up after two seconds once it knows all these nodes
     */
    public void awaitCommits(GraphConfig graph, @Nullable List<NodeReference> sources) {
        String name = graph.maintained();
        if (name != null && maintained == null) {
            maintained = MaintainedInput.awaited(
                    context,
                    name,
                    graph,
                    () -> sources == null
                            ? null
                            : sources.stream().mapToLong(nodes::idOf).toArray());
        }
    }

    /** The age of the oldest commit that its graph lacks. */
    public long lagMillis() {
        return lagMillis;
    }

    /** The graph may be one that calls share, and then have nodes that are {@linkplain StoredNodes#isGone gone}. */
    public ProjectedGraph read(GraphSource source, GraphConfig graph) {
        long start = System.nanoTime();
        awaitCommits(graph, null);
        if (!(source instanceof PublishedSparsifier sparsifier)) {
            return read(List.of(source), graph, MemoryNeed.READING_ONLY).get(0);
        }
        factoring = new Factoring(this, sparsifier.preconditioners());
        open(source, 0);
        loan = sparsifier.lend(reader(), context.plugin().budget(), graph);
        if (loan == null) {
            return read(List.of(source), graph, MemoryNeed.READING_ONLY).get(0);
        }
        input = loan.value().forAnotherThread();
        claimHeapForNodes(graph().nodeCount());
        readMillis = millisSince(start);
        return input();
    }

    /** Reads several graphs onto one set of nodes. The keys are those of the first, which is the call's input. */
    public List<ProjectedGraph> read(List<GraphSource> sources, GraphConfig graph, MemoryNeed need) {
        long start = System.nanoTime();
        awaitCommits(graph, null);
        // Counts do not tell how much a filter lets through.
        if (graph.selection().filter().isEmpty()) {
            refuseIfTooLarge(sources, need);
        }
        open(
                sources.get(0),
                sources.get(0) instanceof SnapshotSource held
                        ? size(held).nodes()
                                * MemoryEstimate.heapBytesPerNode(job.workers().threads())
                        : 0);
        List<ProjectedGraph> read = reader().project(sources, graph, nodes::wasDeleted);
        input = read.get(0);
        releaseSnapshot();
        claimHeapForNodes(graph().nodeCount());
        if (!(operator() instanceof WithEdgeList)) {
            // Its members and its groups seldom have one label, so it is easily left empty by mistake.
            requireLabelsToAdmitAny(sources.get(0));
        }
        readMillis = millisSince(start);
        return read;
    }

    /** For a maintained graph it waits for its turn with so much heap, and only then takes a snapshot. */
    public void open(GraphSource source, long heapBytes) {
        if (maintained != null) {
            heap.takeTurns();
            heap.claimForNodes(heapBytes);
            lagMillis = maintained.freshness().lagMillis();
        }
        snapshot = source instanceof SnapshotSource held ? held : null;
        nodes.readFrom(source);
    }

    /** Opens a graph that is never held, for {@link #sampleWhileReading}. */
    public StreamedGraph openStream(GraphSource source, GraphConfig graph, MemoryNeed need) {
        awaitCommits(graph, null);
        refuseIfTooLarge(List.of(source), need);
        open(source, 0);
        return new StreamedGraph(reader(), source, graph);
    }

    /** The sample stands in as the call's input. */
    public Sparsifier sampleWhileReading(StreamedGraph edges, Function<Job, Sparsifier> method) {
        long start = System.nanoTime();
        try (Job scratch = job.part(0, COMPUTED).scope()) {
            Sparsifier result = KeyAdvice.run(method, scratch);
            input = edges.standIn(job, result.graph());
            readMillis = edges.readingTime().toMillis();
            computeMillis = millisSince(start) - readMillis;
            return new Sparsifier(graph(), result.measurement());
        }
    }

    public GraphSource.Size size(GraphSource source) {
        return source.size(reader());
    }

    public Job job() {
        return job;
    }

    /** Once it is read, like all that follows. */
    public ProjectedGraph input() {
        return Objects.requireNonNull(input);
    }

    public WithEquivalent operator() {
        return input().operator();
    }

    /** For solves. */
    public Graph graph() {
        return operator().equivalent();
    }

    public int nodeCount() {
        return input().nodeIds().length;
    }

    public long nodeId(long number) {
        return input().nodeIds()[(int) number];
    }

    public @Nullable Node node(long number) {
        return nodes.find(nodeId(number));
    }

    public Located locate(NodeReference node) {
        long id = nodes.requireIn(node);
        if (maintained != null) {
            maintained.requireCommitted(id);
        }
        return new Located(
                id, nodes.isGone(id) ? OUTSIDE : Math.max(OUTSIDE, Arrays.binarySearch(input().nodeIds(), id)));
    }

    /** Adds nodes that have no edge, after the graph's own. They get rows and properties as those do. */
    public void addLoneNodes(long[] ids) {
        input = input().withNodesAppended(ids);
        claimHeapForNodes(nodeCount());
    }

    public StoredNodes nodes() {
        return nodes;
    }

    public NodeProperties properties() {
        return nodes.properties(job, input().nodeIds());
    }

    public Factoring factoring() {
        return factoring;
    }

    public CallOutput output() {
        return new CallOutput(this);
    }

    public CallHeap heap() {
        return heap;
    }

    /** Claims more heap than reading did, and goes on with fewer threads if that is what fits. */
    public void claimHeap(long bytes, long bytesPerThread) {
        int threads = heap.claim(bytes, bytesPerThread, job.workers().threads());
        if (threads < job.workers().threads()) {
            job.workers().close();
            job = new Job(job.arena(), new Workers(threads), progress);
        }
    }

    /** The same, by the node of {@link #graph}. */
    public void claimHeapPerNode(long bytes, long bytesPerThread) {
        claimHeap(bytes * graph().nodeCount(), bytesPerThread * graph().nodeCount());
    }

    public <T> T compute(Function<Job, T> algorithm) {
        long start = System.nanoTime();
        T result = KeyAdvice.run(algorithm, job.part(READ, COMPUTED));
        computeMillis += millisSince(start);
        return result;
    }

    public SummaryFigures figures(ConfigReader config) {
        return figures(operator().shape(job), config);
    }

    public SummaryFigures figures(Shape shape, ConfigReader config) {
        if (maintained != null) {
            config.noteUsed("full", maintained.full());
        }
        return new SummaryFigures(input(), shape, job.arena().peakBytes(), readMillis, computeMillis, config);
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

    public <R> Stream<R> rowPerEdge(EdgeRows<R> rows) {
        return stream(graph().edgeCount(), edge -> {
            int source = graph().source(edge);
            int target = graph().targets().get(edge);
            return nodes.isGone(nodeId(source)) || nodes.isGone(nodeId(target)) ? null : rows.row(edge, source, target);
        });
    }

    /** The same for rows that are computed as they are read. Between two blocks the call holds nothing that another may not take. */
    public <R> Stream<R> streamInBlocks(RowBlocks<R> blocks) {
        BlockCursor<R> rows =
                new BlockCursor<>(() -> nextBlock(blocks), blocks::hasMore, index -> row(blocks::row, index));
        streaming = true;
        computesWhileStreaming = true;
        return StreamSupport.stream(rows, false).onClose(() -> {
            releaseAllButMemory();
            freeMemory();
        });
    }

    @Override
    public void close() {
        if (!computesWhileStreaming) {
            releaseAllButMemory();
        }
        if (!streaming) {
            freeMemory();
        }
    }

    public CallContext context() {
        return context;
    }

    long seed() {
        return run.seed();
    }

    /** Returns the milliseconds that it took. */
    long deliver(Consumer<Job> delivery) {
        long start = System.nanoTime();
        delivery.accept(job.part(COMPUTED, 1));
        return millisSince(start);
    }

    void requireLabelsToAdmitAny(GraphSource source) {
        if (input().relationshipCount() == 0) {
            source.requireLabelsToAdmitAny(reader());
        }
    }

    private void claimHeapForNodes(int count) {
        heap.claimForNodes(count * MemoryEstimate.heapBytesPerNode(job.workers().threads()));
    }

    private synchronized void releaseAllButMemory() {
        progress.close();
        job.workers().close();
        heap.close();
        releaseSnapshot();
    }

    // Making a row excludes freeing, because a terminated transaction may be closed from another thread.
    private synchronized <R> @Nullable R row(LongFunction<@Nullable R> rows, long index) {
        context.terminationGuard().check();
        return rows.apply(index);
    }

    private synchronized long nextBlock(RowBlocks<?> blocks) {
        SnapshotSource held = snapshot;
        heap.resume();
        if (held != null) {
            held.resume();
        }
        progress.stopIfCancelled();
        long count = blocks.computeNext();
        if (!blocks.hasMore()) {
            blocks.dropWorkspace();
            releaseAllButMemory();
            return count;
        }
        if (held != null) {
            held.rest();
        }
        heap.rest(blocks.restingHeapBytes(), blocks::dropWorkspace);
        return count;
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

    private void refuseIfTooLarge(List<GraphSource> sources, MemoryNeed need) {
        if (!run.sudo()) {
            need.requireRoom(
                    context.plugin().budget(), sources.stream().map(this::size).toList());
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

    private static long millisSince(long startNanos) {
        return Duration.ofNanos(System.nanoTime() - startNanos).toMillis();
    }
}
