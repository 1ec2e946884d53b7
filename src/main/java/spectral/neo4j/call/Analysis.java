package spectral.neo4j.call;

import java.time.Duration;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.analysis.PreconditionerCache;
import spectral.analysis.Preconditioning;
import spectral.analysis.Refinement;
import spectral.api.Internal;
import spectral.community.Communities;
import spectral.community.SeedLists;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.linalg.Convergence;
import spectral.linalg.Preconditioner;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.NodeReference;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphWriter;
import spectral.neo4j.store.NodeValues;
import spectral.neo4j.store.ProjectedNodes;
import spectral.neo4j.store.PropertyWriter;
import spectral.neo4j.store.SeedProperty;
import spectral.neo4j.store.projected.ProjectedGraph;
import spectral.neo4j.store.projected.ProjectedGroups;
import spectral.neo4j.store.projected.Scan;
import spectral.operator.WithEquivalent;

/** A {@link Call} that has read one graph, with what the resistance, solve and spectrum procedures need on top. */
@Internal
public final class Analysis implements AutoCloseable {
    /** The number of a node that exists, but has no edge in the graph. */
    public static final int OUTSIDE = -1;

    private final CallContext context;
    private final AnalysisConfig config;
    private final @Nullable PreconditionerCache cache;
    private final long cacheGeneration;
    private final Call call;
    private final ProjectedGraph read;
    private final Scan input;

    /** The outcome of writing a property. */
    public record Written(long properties, long millis) {
        public Written plus(Written other) {
            return new Written(properties + other.properties, millis + other.millis);
        }
    }

    /** A node that the user named. */
    public record Located(long id, int number) {}

    public Analysis(CallContext context, String name, AnalysisConfig config) {
        this(context, name, config, () -> context.source(config.graph()));
    }

    public Analysis(CallContext context, String name, AnalysisConfig config, Supplier<GraphSource> source) {
        this.context = context;
        this.config = config;
        boolean writes = config.reader().has(AnalysisConfig.WRITE_PROPERTY);
        if (writes) {
            GraphWriter.requireWriteAccess(context.kernel());
        }
        String maintained = config.graph().maintained();
        cache = maintained == null || context.readsFullGraph(config.graph())
                ? null
                : context.maintenanceFor(maintained).preconditioners(maintained);
        cacheGeneration = cache == null ? 0 : cache.generation();
        call = new Call(context, name, config.run());
        try {
            read = call.read(source.get(), config.graph(), Call.READING_ONLY);
            input = read.scan();
            if (writes) {
                call.nodes().requireAllStored(call.job(), input);
            }
        } catch (RuntimeException | Error failure) {
            call.close();
            throw failure;
        }
    }

    public static void requireConverged(Convergence convergence, int maxIterations) {
        if (!convergence.converged()) {
            String cure = convergence.iterations() < maxIterations
                    ? "Rounding allows no less, so raise `tolerance`."
                    : "Raise `maxIterations` or `tolerance`.";
            throw new InputException("The iteration did not converge: the residual is " + convergence.residual()
                    + " after " + convergence.iterations() + " iterations. " + cure);
        }
    }

    /** Null stays null, which writes nothing. */
    public static @Nullable Value storable(@Nullable Object value) {
        return value == null ? null : Values.of(value);
    }

    public AnalysisConfig config() {
        return config;
    }

    public Call call() {
        return call;
    }

    @Nullable
    public ProjectedGroups groups() {
        return read.groups();
    }

    public Scan input() {
        return input;
    }

    public WithEquivalent operator() {
        return read.operator();
    }

    public double[] loops() {
        return read.loops();
    }

    /** For solves. */
    public Graph graph() {
        return operator().equivalent();
    }

    public int nodeCount() {
        return input.nodeIds().length;
    }

    /** Computes with a factorization that suits so many solves. A maintained graph keeps its own between calls. */
    public <T> T factored(long solves, BiFunction<Job, Preconditioner, T> work) {
        return withKeptFactor((job, kept) -> work.apply(
                job,
                kept == null
                        ? Preconditioning.of(job, graph(), solves, config.run().seed())
                        : kept));
    }

    /** The same, but the factorization is null unless the graph is a maintained one. */
    public <T> T withKeptFactor(BiFunction<Job, @Nullable Preconditioner, T> work) {
        return call.compute(job -> cache == null
                ? work.apply(job, null)
                : cache.use(job, context.plugin().budget(), graph(), cacheGeneration, kept -> work.apply(job, kept)));
    }

    /** For work that needs more heap than the claim that every call makes, by the node of {@link #graph}. */
    public void claimHeap(long bytesPerNode, long bytesPerNodeAndThread) {
        call.claimHeap(bytesPerNode * graph().nodeCount(), bytesPerNodeAndThread * graph().nodeCount());
    }

    public double[] nodeValues(NodeValues values) {
        return call.nodeValues(input, values);
    }

    /** {@code required} ones are single ids, and some node has one. */
    public SeedLists seeds(SeedProperty property, boolean required) {
        ProjectedNodes projected = input.projectedNodes();
        long[] ids = idsInStore();
        return call.compute(job -> {
            if (!required) {
                return projected == null
                        ? property.readLists(job, context.kernel(), ids)
                        : property.readLists(projected, ids);
            }
            Refinement.Seeds seeds =
                    projected == null ? property.read(job, context.kernel(), ids) : property.read(projected, ids);
            return SeedLists.of(seeds.ids(), seeds.given());
        });
    }

    public KnownLabels labels(String property) {
        ProjectedNodes projected = input.projectedNodes();
        return projected == null
                ? call.compute(job -> KnownLabels.read(job, context.kernel(), property, idsInStore()))
                : KnownLabels.read(projected, property, input.nodeIds());
    }

    public long firstFreeId(SeedProperty seeds) {
        ProjectedNodes projected = input.projectedNodes();
        return Math.max(
                projected == null || projected.haveStoreIds() ? seeds.firstFreeId(call.job(), context.kernel()) : 0,
                projected == null ? 0 : Communities.firstIdAfter(projected.allIntegers(seeds.property())));
    }

    public Located locate(NodeReference node) {
        long id = call.nodes().requireIn(input, node);
        return new Located(
                id, call.nodes().isGone(id) ? OUTSIDE : Math.max(OUTSIDE, Arrays.binarySearch(input.nodeIds(), id)));
    }

    boolean isGone(long number) {
        return call.nodes().isGone(nodeId(number));
    }

    public long nodeId(long number) {
        return input.nodeIds()[(int) number];
    }

    @Nullable
    public Node node(long number) {
        return call.nodes().find(input, nodeId(number));
    }

    @Nullable
    public Node node(Located located) {
        return call.nodes().find(input, located.id);
    }

    <R> Stream<R> rowPerNode(LongFunction<R> rows) {
        return call.stream(nodeCount(), node -> isGone(node) ? null : rows.apply(node));
    }

    /** Makes a row from an edge and its two ends. */
    public interface EdgeRows<R> {
        R row(long edge, int source, int target);
    }

    public <R> Stream<R> rowPerEdge(EdgeRows<R> rows) {
        return call.stream(graph().edgeCount(), edge -> {
            int source = graph().source(edge);
            int target = graph().targets().get(edge);
            return isGone(source) || isGone(target) ? null : rows.row(edge, source, target);
        });
    }

    /** Take the facts first, or the write would count as computing. */
    public Written write(String property, ToLongFunction<PropertyWriter> writing) {
        long start = System.nanoTime();
        long count = call.compute(job ->
                writing.applyAsLong(new PropertyWriter(job, context.kernel(), context.database()::beginTx, property)));
        return new Written(count, Duration.ofNanos(System.nanoTime() - start).toMillis());
    }

    public Written writeToNodes(String property, PropertyWriter.NodeValue values) {
        call.nodes().requireAllStored(call.job(), input);
        return write(property, writer -> writer.toNodes(idsInStore(), values));
    }

    public Written writeToNodesWhereChanged(String property, PropertyWriter.NodeValue values) {
        call.nodes().requireAllStored(call.job(), input);
        return write(property, writer -> writer.toNodesWhereChanged(idsInStore(), values));
    }

    public Facts facts() {
        return call.facts(read, config.reader());
    }

    @Override
    public void close() {
        call.close();
    }

    private long[] idsInStore() {
        return call.nodes().idsInStore(input);
    }
}
