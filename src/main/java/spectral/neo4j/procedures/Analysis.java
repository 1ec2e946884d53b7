package spectral.neo4j.procedures;

import java.time.Duration;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import spectral.analysis.PreconditionerCache;
import spectral.analysis.Preconditioning;
import spectral.analysis.Refinement;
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
import spectral.neo4j.store.KnownLabels;
import spectral.neo4j.store.NodeValues;
import spectral.neo4j.store.ProjectedGraph;
import spectral.neo4j.store.ProjectedGroups;
import spectral.neo4j.store.ProjectedNodes;
import spectral.neo4j.store.PropertyWriter;
import spectral.neo4j.store.Scan;
import spectral.neo4j.store.SeedProperty;
import spectral.operator.Reducible;

/** A {@link Call} that has read one graph, with what the resistance, solve and spectrum procedures need on top. */
final class Analysis implements AutoCloseable {
    /** The number of a node that exists, but has no edge in the graph. */
    static final int OUTSIDE = -1;

    private final ProcedureContext context;
    private final AnalysisConfig config;
    private final @Nullable PreconditionerCache cache;
    private final long cacheGeneration;
    private final Call call;
    private final ProjectedGraph read;
    private final Scan input;

    /** The outcome of writing a property. */
    record Written(long properties, long millis) {}

    /** A node that the user named. */
    record Located(long id, int number) {}

    Analysis(ProcedureContext context, String name, AnalysisConfig config) {
        this(context, name, config, () -> context.source(config.graph()));
    }

    Analysis(ProcedureContext context, String name, AnalysisConfig config, Supplier<GraphSource> source) {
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

    static void requireConverged(Convergence convergence, int maxIterations) {
        if (!convergence.converged()) {
            String cure = convergence.iterations() < maxIterations
                    ? "Rounding allows no less, so raise `tolerance`."
                    : "Raise `maxIterations` or `tolerance`.";
            throw new InputException("The iteration did not converge: the residual is " + convergence.residual()
                    + " after " + convergence.iterations() + " iterations. " + cure);
        }
    }

    Call call() {
        return call;
    }

    @Nullable
    ProjectedGroups groups() {
        return read.groups();
    }

    Scan input() {
        return input;
    }

    Reducible operator() {
        return read.operator();
    }

    double[] loops() {
        return read.loops();
    }

    /** For solves. */
    Graph graph() {
        return operator().equivalent();
    }

    int nodeCount() {
        return input.nodeIds().length;
    }

    /** Computes with a factorization that suits so many solves. A maintained graph keeps its own between calls. */
    <T> T factored(long solves, BiFunction<Job, Preconditioner, T> work) {
        return withKeptFactor((job, kept) -> work.apply(
                job,
                kept == null
                        ? Preconditioning.of(job, graph(), solves, config.run().seed())
                        : kept));
    }

    /** The same, but the factorization is null unless the graph is a maintained one. */
    <T> T withKeptFactor(BiFunction<Job, @Nullable Preconditioner, T> work) {
        return call.compute(job -> cache == null
                ? work.apply(job, null)
                : cache.use(job, context.plugin.budget(), graph(), cacheGeneration, kept -> work.apply(job, kept)));
    }

    /** For work that needs more heap than the claim that every call makes, by the node of {@link #graph}. */
    void claimHeap(long bytesPerNode, long bytesPerNodeAndThread) {
        call.claimHeap(bytesPerNode * graph().nodeCount(), bytesPerNodeAndThread * graph().nodeCount());
    }

    double[] nodeValues(NodeValues values) {
        return call.nodeValues(input, values);
    }

    /** {@code required} ones are single ids, and some node has one. */
    SeedLists seeds(SeedProperty property, boolean required) {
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

    KnownLabels labels(String property) {
        ProjectedNodes projected = input.projectedNodes();
        return projected == null
                ? call.compute(job -> KnownLabels.read(job, context.kernel(), property, idsInStore()))
                : KnownLabels.read(projected, property, input.nodeIds());
    }

    long firstFreeId(SeedProperty seeds) {
        ProjectedNodes projected = input.projectedNodes();
        return Math.max(
                projected == null || projected.haveStoreIds() ? seeds.firstFreeId(call.job(), context.kernel()) : 0,
                projected == null ? 0 : Communities.firstIdAfter(projected.allIntegers(seeds.property())));
    }

    Located locate(NodeReference node) {
        long id = call.nodes().requireIn(input, node);
        return new Located(
                id, call.nodes().isGone(id) ? OUTSIDE : Math.max(OUTSIDE, Arrays.binarySearch(input.nodeIds(), id)));
    }

    boolean isGone(long number) {
        return call.nodes().isGone(nodeId(number));
    }

    long nodeId(long number) {
        return input.nodeIds()[(int) number];
    }

    @Nullable
    Node node(long number) {
        return call.nodes().find(input, nodeId(number));
    }

    @Nullable
    Node node(Located located) {
        return call.nodes().find(input, located.id);
    }

    <R> Stream<R> rowPerNode(LongFunction<R> rows) {
        return call.stream(nodeCount(), node -> isGone(node) ? null : rows.apply(node));
    }

    /** Makes a row from an edge and its two ends. */
    interface EdgeRows<R> {
        R row(long edge, int source, int target);
    }

    <R> Stream<R> rowPerEdge(EdgeRows<R> rows) {
        return call.stream(graph().edgeCount(), edge -> {
            int source = graph().source(edge);
            int target = graph().targets().get(edge);
            return isGone(source) || isGone(target) ? null : rows.row(edge, source, target);
        });
    }

    /** Take the facts first, or the write would count as computing. */
    Written write(String property, ToLongFunction<PropertyWriter> writing) {
        long start = System.nanoTime();
        long count = call.compute(job ->
                writing.applyAsLong(new PropertyWriter(job, context.kernel(), context.database::beginTx, property)));
        return new Written(count, Duration.ofNanos(System.nanoTime() - start).toMillis());
    }

    Written writeToNodes(String property, PropertyWriter.NodeValue values) {
        call.nodes().requireAllStored(call.job(), input);
        return write(property, writer -> writer.toNodes(idsInStore(), values));
    }

    Written writeToNodesWhereChanged(String property, PropertyWriter.NodeValue values) {
        call.nodes().requireAllStored(call.job(), input);
        return write(property, writer -> writer.toNodesWhereChanged(idsInStore(), values));
    }

    Summary.Facts facts() {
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
