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
import spectral.neo4j.config.QuestionConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.operator.MembershipMatrix;
import spectral.ranking.DirectTies;
import spectral.ranking.PageRank;
import spectral.ranking.RidgeRegression;

/** {@code spectral.related.*} and {@code spectral.recommend.*}. */
public final class RankingProcedures extends ProcedureContext {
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

    private static RankingTask related(String name, Map<String, Object> map, boolean writes) {
        AnalysisConfig config = read(map, writes, "measure", "dampingFactor");
        QuestionConfig asked = QuestionConfig.read(config, 0, writes);
        boolean walks = config.reader()
                        .choice("measure", List.of(Relatedness.values()), Relatedness::name, Relatedness.PAGERANK)
                == Relatedness.PAGERANK;
        double damping = config.dampingFactor(0.85);
        return new RankingTask(
                name,
                config,
                asked,
                walks || asked.penalty() > 0,
                graph -> walks
                        ? new PageRank(graph.operator(), damping, asked.tolerance())
                        : new DirectTies(graph.operator()));
    }

    private static RankingTask recommend(String name, Map<String, Object> map, boolean writes) {
        AnalysisConfig config = read(map, writes, "regularization");
        if (config.graph().maintained() == null && config.graph().cooccurrence() == null) {
            throw noGroups();
        }
        QuestionConfig asked = QuestionConfig.read(config, 0.1, writes);
        // Beyond these, rounding would leave no score.
        double regularization = config.reader()
                .number(
                        "regularization",
                        "a positive number, from 1e-9 to 1e9",
                        value -> value >= 1e-9 && value <= 1e9,
                        0.4);
        return new RankingTask(name, config, asked, false, graph -> {
            MembershipMatrix memberships = graph.memberships();
            if (memberships == null) {
                throw noGroups();
            }
            return new RidgeRegression(memberships, regularization, asked.tolerance());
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
