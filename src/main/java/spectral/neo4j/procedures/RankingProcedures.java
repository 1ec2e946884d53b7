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
import spectral.graph.InputException;
import spectral.neo4j.call.SummaryFigures;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.QuestionConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.operator.MembershipMatrix;
import spectral.operator.Similarity;
import spectral.ranking.DirectTies;
import spectral.ranking.PageRank;
import spectral.ranking.RidgeRegression;

/** {@code spectral.related.*} and {@code spectral.recommend.*}. */
public final class RankingProcedures extends ProcedureContext {
    // Beyond these, a score is nearly the weight of a direct tie.
    private static final double LEAST_DAMPING_THAT_BLURS = 0.5;
    private static final double MOST_RIDGE_THAT_BLURS = 100;

    private enum Relatedness {
        PAGERANK,
        WEIGHT
    }

    /**
     * A node's score, and a proved bound on how far that is from the true one.
     *
     * @param lagMillis the age of the oldest commit that a held graph lacked
     * @param source null without {@code each}
     */
    public record RankedRow(
            @Nullable Node node,
            long nodeId,
            double score,
            double error,
            long lagMillis,
            @Nullable Node source,
            @Nullable Long sourceNodeId) {}

    /** How many questions were answered, and how many rows were stored. */
    public static final class Written extends Summary {
        public final long sourceCount;
        public final long relationshipsWritten;
        public final long writeMillis;

        Written(SummaryFigures figures, long sourceCount, long relationshipsWritten, long writeMillis) {
            super(figures);
            this.sourceCount = sourceCount;
            this.relationshipsWritten = relationshipsWritten;
            this.writeMillis = writeMillis;
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.related.stream", mode = Mode.READ)
    @Description(
            "Returns the nodes that are most related to the source nodes, best first, by personalised PageRank or by direct ties.")
    public Stream<RankedRow> streamRelated(@Name("config") Map<String, Object> map) {
        return related("spectral.related.stream", map, false).stream(context());
    }

    @NotThreadSafe
    @Procedure(name = "spectral.related.write", mode = Mode.WRITE)
    @Description("Writes a relationship from each source to each of the nodes that are most related to it.")
    public Stream<Written> writeRelated(@Name("config") Map<String, Object> map) {
        return related("spectral.related.write", map, true).write(context());
    }

    @NotThreadSafe
    @Procedure(name = "spectral.recommend.stream", mode = Mode.READ)
    @Description("Returns the members of a co-occurrence graph that the source nodes predict best, best first.")
    public Stream<RankedRow> streamRecommended(@Name("config") Map<String, Object> map) {
        return recommend("spectral.recommend.stream", map, false).stream(context());
    }

    @NotThreadSafe
    @Procedure(name = "spectral.recommend.write", mode = Mode.WRITE)
    @Description("Writes a relationship from each source to each of the members that it predicts best.")
    public Stream<Written> writeRecommended(@Name("config") Map<String, Object> map) {
        return recommend("spectral.recommend.write", map, true).write(context());
    }

    private RankingTask related(String name, Map<String, Object> map, boolean writes) {
        AnalysisConfig config = read(map, writes, "measure", "dampingFactor");
        QuestionConfig asked = QuestionConfig.read(config, 0, false, writes);
        boolean walks = config.reader()
                        .choice("measure", List.of(Relatedness.values()), Relatedness::name, Relatedness.PAGERANK)
                == Relatedness.PAGERANK;
        double damping = config.dampingFactor(0.85);
        if (!walks && config.reader().has("dampingFactor")) {
            throw new InputException(
                    "`dampingFactor` is for PageRank, but `measure: 'WEIGHT'` counts direct ties alone. Remove one of the two keys.");
        }
        if (!walks || damping < LEAST_DAMPING_THAT_BLURS) {
            context().requireEdgesVisible(config.graph(), walks ? "So low a `dampingFactor`" : "`measure: 'WEIGHT'`");
        }
        return new RankingTask(
                name,
                config,
                asked,
                walks || asked.penalty() > 0,
                graph -> walks
                        ? new PageRank(graph.operator(), damping, asked.tolerance())
                        : new DirectTies(graph.operator()));
    }

    private RankingTask recommend(String name, Map<String, Object> map, boolean writes) {
        AnalysisConfig config = read(map, writes, "regularization", "shrinkage");
        if (config.graph().maintained() == null && config.graph().cooccurrence() == null) {
            throw noGroups();
        }
        QuestionConfig asked = QuestionConfig.read(config, 0.1, true, writes);
        // Beyond these, rounding would leave no score.
        double regularization = config.reader()
                .number(
                        "regularization",
                        "a positive number, from 1e-9 to 1e9",
                        value -> value >= 1e-9 && value <= 1e9,
                        0.4);
        double shrinkage = config.reader()
                .number("shrinkage", "a number of at least 0, up to 1e9", value -> value >= 0 && value <= 1e9, 10);
        if (regularization + shrinkage > MOST_RIDGE_THAT_BLURS) {
            context().requireEdgesVisible(config.graph(), "So high a `regularization` or `shrinkage`");
        }
        CooccurrenceConfig groups = config.graph().cooccurrence();
        if (groups != null && groups.similarity() != Similarity.COUNT) {
            throw new InputException(
                    "`similarity` weighs pairs, but spectral.recommend reads the memberships themselves. Remove it. `popularityPenalty` corrects for popular members.");
        }
        return new RankingTask(name, config, asked, false, graph -> {
            MembershipMatrix memberships = graph.memberships();
            if (memberships == null) {
                throw noGroups();
            }
            return new RidgeRegression(memberships, regularization, shrinkage, asked.tolerance());
        });
    }

    private static AnalysisConfig read(Map<String, Object> map, boolean writes, String... ownKeys) {
        List<String> keys = Stream.concat(
                        QuestionConfig.KEYS.stream(), writes ? WriteConfig.KEYS.stream() : Stream.empty())
                .toList();
        return AnalysisConfig.read(map, RankingTask.NEEDS, keys, ownKeys);
    }

    private static InputException noGroups() {
        return new InputException(
                "spectral.recommend needs the memberships of a co-occurrence graph, and this graph has none."
                        + " Give `cooccurrence`, or name the full graph of one that is maintained with it. For a plain graph, call spectral.related.stream.");
    }
}
