package spectral.neo4j.procedures;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spectral.graph.EdgeList;
import spectral.linalg.Block;
import spectral.linalg.Kernels;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.CallContext;
import spectral.neo4j.call.StoredNodes;
import spectral.neo4j.call.SummaryFigures;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.config.QuestionConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.runtime.OutputTypes;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphWriter;
import spectral.ranking.Answers;
import spectral.ranking.Measure;
import spectral.ranking.Ranking;
import spectral.ranking.Score;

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
    static final GraphNeeds NEEDS =
            GraphNeeds.of(GraphNeeds.Ability.POSITIVE_WEIGHTS).preferringFull().withGroups();

    // Threads need every node's filter decided first, which takes about as long as one question for so many nodes.
    private static final int NODES_PER_QUESTION = 1000;

    Stream<RankingProcedures.RankedRow> stream(CallContext context) {
        GraphSource source = context.source(config.graph());
        try (Call call = new Call(context, name, config.run())) {
            AskedGraph graph = AskedGraph.open(call, source, config.graph(), needsDegrees);
            Questions questions = new Questions(graph, asked);
            IntFunction<List<Score>> answers = answers(graph, questions);
            IntFunction<List<RankingProcedures.RankedRow>> rows = question -> answers.apply(question).stream()
                    .map(found -> row(graph, questions.source(question), found))
                    .toList();
            // A few answers are given at once, so that a reader who stops early holds up nothing.
            return questions.count() <= Kernels.WIDTH
                    ? IntStream.range(0, questions.count()).mapToObj(rows).flatMap(List::stream).toList().stream()
                    : graph.call().streamWhileComputing(questions.count(), rows);
        }
    }

    /** All rows are found before the first is written, so that a failure leaves the old ones whole. */
    Stream<RankingProcedures.Written> write(CallContext context) {
        WriteConfig output = WriteConfig.read(config.reader(), config.graph(), "score");
        try (OutputTypes.Lease ignored = context.claimOutput(config.graph(), output)) {
            GraphSource source = context.source(config.graph());
            try (Call call = new Call(context, name, config.run())) {
                AskedGraph.Projected graph = new AskedGraph.Projected(call, source, config.graph());
                long[] ids = graph.allIds();
                call.output().requireWritable(source, ids, output);
                Questions questions = new Questions(graph, asked);
                IntFunction<List<Score>> answers = answers(graph, questions);
                EdgeList rows = call.compute(job -> {
                    EdgeList list = new EdgeList(job.arena());
                    for (int question = 0; question < questions.count(); question++) {
                        for (Score found : answers.apply(question)) {
                            list.add(questions.source(question), found.node(), found.score());
                        }
                    }
                    return list;
                });
                SummaryFigures figures = call.figures(config.reader());
                long millis = call.output().write(output, GraphWriter.Content.of(rows), ids, null);
                return Stream.of(new RankingProcedures.Written(figures, questions.count(), rows.size(), millis));
            }
        }
    }

    /** To be asked in ascending order. */
    private IntFunction<List<Score>> answers(AskedGraph graph, Questions questions) {
        Measure measure = measures.apply(graph);
        RowFilter filter = new RowFilter(graph, asked);
        if (filter.allowsNone()
                || questions.count() == 0
                || (questions.count() == 1 && questions.weights(0).isEmpty())) {
            return question -> List.of();
        }
        int atOnce = questions.count() == 1 ? 1 : claimQuestionsAtOnce(graph, measure, questions.count());
        if (atOnce > Kernels.WIDTH) {
            filter.decideAll();
        }
        Ranking ranking = new Ranking(asked.topK(), asked.penalty(), filter, graph::idOf);
        return graph.call()
                .compute(job -> new Answers(job, measure, ranking, questions.count(), questions::weights, atOnce))::of;
    }

    /** A block for each thread, or what fits into half of the free heap. */
    private int claimQuestionsAtOnce(AskedGraph graph, Measure measure, int count) {
        int nodes = graph.operator().nodeCount();
        int blocks = count < nodes / NODES_PER_QUESTION ? 1 : (count + Kernels.WIDTH - 1) / Kernels.WIDTH;
        int wanted = Math.min(blocks, graph.call().job().workers().threads())
                * Block.widthFor(Math.min(count, Kernels.WIDTH));
        long bytes = Answers.heapBytesPerQuestion(measure, Math.min(asked.topK(), nodes));
        int atOnce = (int) Math.max(1, Math.min(wanted, graph.call().heap().room() / 2 / bytes));
        graph.call().claimHeap(atOnce * bytes, 0);
        return atOnce;
    }

    private static RankingProcedures.RankedRow row(AskedGraph graph, int source, Score found) {
        StoredNodes nodes = graph.call().nodes();
        long id = graph.idOf(found.node());
        Long sourceId = source == AskedGraph.OUTSIDE ? null : graph.idOf(source);
        return new RankingProcedures.RankedRow(
                nodes.find(id),
                id,
                found.score(),
                found.error(),
                graph.lagMillis(),
                sourceId == null ? null : nodes.find(sourceId),
                sourceId);
    }
}
