package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import spectral.analysis.LocalRelated;
import spectral.analysis.Related;
import spectral.analysis.SourceWeights;
import spectral.api.Internal;
import spectral.live.HeldTies;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.Needs;
import spectral.neo4j.config.NodeReference;
import spectral.neo4j.config.Sources;
import spectral.neo4j.maintain.follow.FullGraph;
import spectral.neo4j.maintain.follow.HeldInput;

/** {@code spectral.related.stream}. */
@Internal
public final class RelatedProcedure extends ProcedureContext {
    private static final Needs NEEDS = Needs.of(Needs.Ability.POSITIVE_WEIGHTS).preferringFull();
    private static final List<String> KEYS =
            List.of(Sources.KEY, "topK", "measure", "dampingFactor", "normalized", "tolerance");

    private enum Measure {
        PAGERANK,
        WEIGHT
    }

    /** A node's score, and a proved bound on how far that is from the true one. */
    public record RelatedRow(@Nullable Node node, long nodeId, double score, double error) {}

    @NotThreadSafe
    @Procedure(name = "spectral.related.stream", mode = Mode.READ)
    @Description(
            "Returns the nodes that are most related to the source nodes, best first, by personalised PageRank or by direct ties.")
    public Stream<RelatedRow> stream(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, NEEDS, KEYS);
        Sources given = config.reader().sources();
        int topK = (int) Math.min(Integer.MAX_VALUE, config.reader().integer("topK", 1, 10));
        Measure measure = config.reader().choice("measure", List.of(Measure.values()), Measure::name, Measure.PAGERANK);
        double damping = config.dampingFactor(0.85);
        boolean normalized = config.reader().flag("normalized", false);
        double tolerance = config.fraction("tolerance", 0.01);
        Optional<List<RelatedRow>> nearby = source(config.graph()) instanceof FullGraph full
                ? full.readInPlace(held -> locally(
                        held,
                        given,
                        topK,
                        normalized,
                        local -> measure == Measure.WEIGHT ? local.byWeight() : local.byPageRank(damping, tolerance)))
                : Optional.empty();
        if (nearby.isPresent()) {
            return nearby.get().stream();
        }
        try (Analysis analysis = new Analysis(this, "spectral.related.stream", config)) {
            SourceWeights sources =
                    weightsOf(given, node -> analysis.locate(node).number());
            Related related =
                    new Related(analysis.operator(), sources, node -> !analysis.isGone(node), topK, normalized);
            List<Related.Score> scores = sources.isEmpty()
                    ? List.of()
                    : analysis.call()
                            .compute(job -> measure == Measure.WEIGHT
                                    ? related.byWeight(job)
                                    : related.byPageRank(job, damping, tolerance));
            return analysis.call().stream(scores.size(), index -> {
                Related.Score found = scores.get((int) index);
                return new RelatedRow(
                        analysis.node(found.node()), analysis.nodeId(found.node()), found.score(), found.error());
            });
        }
    }

    /** Empty if it takes the whole graph, or a source has to be named in an error. */
    private Optional<List<RelatedRow>> locally(
            HeldInput held,
            Sources given,
            int topK,
            boolean normalized,
            Function<LocalRelated, Optional<List<Related.Score>>> measure) {
        StoredNodes nodes = new StoredNodes(this);
        nodes.readFromMemory(held.deletionsReflected());
        ToLongFunction<NodeReference> idOf = node -> node.elementId() == null ? node.id() : idOf(node.elementId());
        if (given.list().stream()
                .mapToLong(source -> idOf.applyAsLong(source.node()))
                .anyMatch(id -> id < 0 || nodes.isGone(id))) {
            return Optional.empty();
        }
        SourceWeights sources = weightsOf(given, node -> held.numberOf(idOf.applyAsLong(node)));
        return sources.isEmpty()
                ? Optional.of(List.of())
                : measure.apply(new LocalRelated(
                                new HeldTies(held.graph()),
                                held::idOf,
                                sources,
                                node -> !nodes.isGone(held.idOf(node)),
                                topK,
                                normalized))
                        .map(scores -> scores.stream()
                                .map(found -> new RelatedRow(
                                        internal().newNodeEntity(held.idOf(found.node())),
                                        held.idOf(found.node()),
                                        found.score(),
                                        found.error()))
                                .toList());
    }

    private static SourceWeights weightsOf(Sources given, ToIntFunction<NodeReference> numbers) {
        return SourceWeights.of(
                given.list().stream()
                        .map(Sources.Source::node)
                        .mapToInt(numbers)
                        .toArray(),
                given.list().stream().mapToDouble(Sources.Source::weight).toArray());
    }
}
