package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import spectral.analysis.Related;
import spectral.analysis.SourceWeights;
import spectral.api.Internal;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.Needs;
import spectral.neo4j.config.Sources;

/** {@code spectral.related.stream}. */
@Internal
public final class RelatedProcedure extends ProcedureContext {
    private static final String NAME = "spectral.related.stream";
    private static final Needs NEEDS = Needs.of(Needs.Ability.POSITIVE_WEIGHTS).preferringFull();
    private static final List<String> KEYS =
            List.of(Sources.KEY, "topK", "measure", "dampingFactor", "normalized", "tolerance");

    private enum Measure {
        PAGERANK,
        WEIGHT
    }

    /** A node's score, a proved bound on how far that is from the true one, and the age of the oldest commit that a held graph lacked. */
    public record RelatedRow(@Nullable Node node, long nodeId, double score, double error, long lagMillis) {}

    @NotThreadSafe
    @Procedure(name = NAME, mode = Mode.READ)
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

        try (AskedGraph graph = AskedGraph.open(this, NAME, config, measure == Measure.PAGERANK || normalized)) {
            SourceWeights sources = graph.weightsOf(given);
            Related related = new Related(graph.operator(), sources, graph.ranking(topK), normalized);
            List<Related.Score> scores = sources.isEmpty()
                    ? List.of()
                    : graph.call()
                            .compute(job -> measure == Measure.WEIGHT
                                    ? related.byWeight(job)
                                    : related.byPageRank(job, damping, tolerance));
            return graph.call().stream(scores.size(), index -> {
                Related.Score found = scores.get((int) index);
                return new RelatedRow(
                        graph.node(found.node()),
                        graph.ids().applyAsLong(found.node()),
                        found.score(),
                        found.error(),
                        graph.lagMillis());
            });
        }
    }
}
