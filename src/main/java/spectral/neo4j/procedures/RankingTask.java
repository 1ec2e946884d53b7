package spectral.neo4j.procedures;

import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import spectral.graph.EdgeList;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.CallContext;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.SummaryFigures;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.config.QuestionConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.runtime.OutputTypes;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphWriter;
import spectral.ranking.Measure;

/**
 * The path that {@code spectral.related} and {@code spectral.recommend} share: sources, filters, ranking and delivery.
 *
 * @param needsDegrees whether the measure uses the degrees of the graph's pairs
 */
record RankingTask(
        String name,
        AnalysisConfig config,
        QuestionConfig asked,
        boolean needsDegrees,
        Function<AskedGraph, Measure> measures) {
    static final GraphNeeds NEEDS = GraphNeeds.of(GraphNeeds.Ability.POSITIVE_WEIGHTS)
            .preferring(GraphNeeds.Maintained.FULL)
            .withGroups();

    Stream<RankingProcedures.RankedRow> stream(CallContext context) {
        GraphSource source = context.source(config.graph());
        try (Call call = new Call(context, name, config.run())) {
            call.awaitCommits(config.graph(), asked.namedSources());
            AskedGraph graph = AskedGraph.open(call, source, config.graph(), needsDegrees);
            return call.streamInBlocks(
                    new RankedRows(graph, new Questions(graph, source, config.graph(), asked), asked, measures));
        }
    }

    /** All rows are found before the first is written, so that a failure leaves the old ones whole. */
    Stream<RankingProcedures.Written> write(CallContext context) {
        WriteConfig output = WriteConfig.read(config.reader(), config.graph(), "score");
        try (OutputTypes.Lease ignored = context.claimOutput(config.graph(), output)) {
            GraphSource source = context.source(config.graph());
            try (Call call = new Call(context, name, config.run())) {
                AskedGraph.Projected graph = new AskedGraph.Projected(call, source, config.graph());
                Questions questions = new Questions(graph, source, config.graph(), asked);
                long[] ids = LongStream.concat(
                                LongStream.of(call.input().nodeIds()),
                                IntStream.range(0, questions.count())
                                        .mapToLong(question -> Objects.requireNonNull(questions.sourceId(question))))
                        .toArray();
                call.output().requireWritable(source, ids, output);
                RankedRows found = new RankedRows(graph, questions, asked, measures);
                EdgeList rows = call.compute(job -> {
                    EdgeList list = new EdgeList(job.arena());
                    while (found.hasMore()) {
                        for (long row = 0, count = found.computeNext(); row < count; row++) {
                            list.add(call.nodeCount() + found.question(row), found.node(row), found.score(row));
                        }
                    }
                    return list;
                });
                SummaryFigures figures = call.figures(config.reader());
                CallOutput.Written written = call.output().write(output, GraphWriter.Content.of(rows), ids, null);
                return Stream.of(
                        new RankingProcedures.Written(figures, questions.count(), written.count(), written.millis()));
            }
        }
    }
}
