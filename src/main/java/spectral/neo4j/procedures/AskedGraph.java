package spectral.neo4j.procedures;

import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import spectral.analysis.Ranking;
import spectral.analysis.Related;
import spectral.analysis.SourceWeights;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.NodeReference;
import spectral.neo4j.config.Sources;
import spectral.neo4j.maintain.follow.SnapshotSource;
import spectral.neo4j.store.GraphSource;
import spectral.operator.Local;
import spectral.snapshot.Snapshot;

/**
 * The graph that a question about a few nodes runs on, with the way between its numbers and the user's nodes. A held graph is read in its
 * pages. Any other is projected, and so is a held one whose weights are too extreme for that.
 *
 * @param numbers gives a node's number, or a negative one if it has no edge. It throws if there is no such node
 */
record AskedGraph(
        Call call,
        Local operator,
        ToIntFunction<NodeReference> numbers,
        IntToLongFunction ids,
        IntFunction<@Nullable Node> nodes,
        long lagMillis)
        implements AutoCloseable {
    /** {@code needsDegrees} is false for a question that reads only the weights at its sources. */
    static AskedGraph open(ProcedureContext context, String name, AnalysisConfig config, boolean needsDegrees) {
        GraphSource source = context.source(config.graph());
        AskedGraph inPages = source instanceof SnapshotSource held
                ? inPages(context, new Call(context, name, config.run()), held, needsDegrees)
                : null;
        if (inPages != null) {
            return inPages;
        }
        Analysis analysis = new Analysis(context, name, config, () -> source);
        return new AskedGraph(
                analysis.call(),
                analysis.operator(),
                node -> analysis.locate(node).number(),
                analysis::nodeId,
                analysis::node,
                source instanceof SnapshotSource held ? held.lagMillis() : 0);
    }

    /** Closes the call unless it returns a graph. */
    private static @Nullable AskedGraph inPages(
            ProcedureContext context, Call call, SnapshotSource source, boolean needsDegrees) {
        AskedGraph graph = null;
        try {
            call.hold(source, Related.HEAP_BYTES_PER_NODE);
            Snapshot snapshot = source.snapshot();
            Local operator = snapshot.operator();
            if (operator != null && (!needsDegrees || operator.isPrecise())) {
                ToIntFunction<NodeReference> numbers = node -> {
                    long id = call.nodes().requireStored(node);
                    int number = call.nodes().isGone(id)
                            ? Analysis.OUTSIDE
                            : source.nodes().find(id);
                    return snapshot.hasEdgeAt(number) ? number : Analysis.OUTSIDE;
                };
                graph = new AskedGraph(
                        call,
                        operator,
                        numbers,
                        source.nodes()::id,
                        number ->
                                context.internal().newNodeEntity(source.nodes().id(number)),
                        source.lagMillis());
            }
            return graph;
        } finally {
            if (graph == null) {
                call.close();
            }
        }
    }

    SourceWeights weightsOf(Sources given) {
        return SourceWeights.of(
                given.list().stream()
                        .map(Sources.Source::node)
                        .mapToInt(numbers)
                        .toArray(),
                given.list().stream().mapToDouble(Sources.Source::weight).toArray());
    }

    /** Of the nodes that are still there, and that the user may see. */
    Ranking ranking(int topK) {
        return new Ranking(topK, node -> !call.nodes().isGone(ids.applyAsLong(node)), ids);
    }

    @Nullable
    Node node(int number) {
        return nodes.apply(number);
    }

    @Override
    public void close() {
        call.close();
    }
}
