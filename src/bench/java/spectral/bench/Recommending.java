package spectral.bench;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.neo4j.driver.Session;
import spectral.graph.Aggregation;
import spectral.live.ChangingGraph;
import spectral.live.Snapshot;
import spectral.memory.MemoryBudget;
import spectral.memory.SharedValue;
import spectral.operator.Similarity;
import spectral.ranking.Answers;
import spectral.ranking.Measure;
import spectral.ranking.Ranking;
import spectral.ranking.RidgeRegression;
import spectral.ranking.SourceWeights;

/** The time and memory of {@code recommend} and of batches, on online-retail. */
final class Recommending {
    private static final int BASKETS = 2000;
    private static final String LIVE =
            "CALL spectral.recommend.stream({maintained: 'g', %s}) YIELD score RETURN count(*)";

    private Recommending() {}

    static Report measure(BenchOptions options) throws IOException {
        Report report = new Report("Recommending", "What | Spectral | Beside | Ratio");
        spectral.demo.EdgeList shop = Retail.memberships(options.data());
        inMemory(options, shop, report);
        try (Served graph = Served.changing("online-retail", options)) {
            Session session = graph.session();
            session.run(
                            "CALL spectral.maintain.start('g', {relationshipTypes: 'EDGE', cooccurrence: 'SOURCE', sparsify: false})")
                    .consume();
            session.run("MATCH (n) WHERE n.id % 20 = 0 SET n:InStock").consume();
            List<Long> baskets = new ArrayList<>(session.run("MATCH (n) WHERE (n)<--() RETURN id(n) ORDER BY n.id")
                    .list(row -> row.get(0).asLong()));
            Collections.shuffle(baskets, new Random(1));
            batches(session, baskets.subList(0, BASKETS), report);
            session.run("CALL gds.graph.project('g', '*', 'EDGE')").consume();
            List<Timings> similar = graph.alternate(
                    "CALL spectral.related.stream({graphName: 'g', cooccurrence: 'SOURCE', similarity: 'COSINE', measure: 'WEIGHT', each: 'NODE',"
                            + " topK: 10, concurrency: $concurrency}) YIELD score RETURN count(*)",
                    "CALL gds.nodeSimilarity.stream('g', {similarityMetric: 'COSINE', topK: 10, concurrency: $concurrency}) YIELD similarity RETURN count(*)");
            row(
                    report,
                    "Every product's ten strongest ties, beside `gds.nodeSimilarity`",
                    similar.get(0).medianMillis(),
                    similar.get(1).medianMillis());
            session.run("CALL spectral.maintain.drop('g')").consume();
        }
        return report;
    }

    private static void batches(Session session, List<Long> baskets, Report report) {
        Timings plain = new Timings();
        Timings labelled = new Timings();
        Timings batch = new Timings();
        for (int run = 0; run < 3; run++) {
            batch.run(session, LIVE.formatted("each: $baskets"), Map.of("baskets", baskets));
        }
        for (long basket : baskets.subList(0, BASKETS / 2)) {
            plain.run(session, LIVE.formatted("sourceNodes: $basket"), Map.of("basket", basket));
            labelled.run(
                    session, LIVE.formatted("sourceNodes: $basket, targetLabels: 'InStock'"), Map.of("basket", basket));
        }
        Timings singles = new Timings();
        singles.run(
                session,
                "UNWIND $baskets AS basket " + LIVE.formatted("sourceNodes: basket"),
                Map.of("baskets", baskets));
        row(report, "2,000 baskets by `each`, beside a loop in Cypher", batch.medianMillis(), singles.medianMillis());
        row(report, "The same, beside 2,000 calls from a client", batch.medianMillis(), BASKETS * plain.medianMillis());
        row(
                report,
                "A call with `targetLabels` that 5% have, beside one without",
                labelled.medianMillis(),
                plain.medianMillis());
    }

    private static void inMemory(BenchOptions options, spectral.demo.EdgeList shop, Report report) throws IOException {
        ChangingGraph.Kind kind = new ChangingGraph.Kind(Aggregation.SUM, Similarity.COUNT, false);
        Map<Integer, IntArrayList> members = new LinkedHashMap<>();
        try (Workbench bench = new Workbench(options);
                ChangingGraph graph = new ChangingGraph(new MemoryBudget(Long.MAX_VALUE, ""), kind, () -> {})) {
            for (int edge = 0; edge < shop.edgeCount(); edge++) {
                graph.change(kind.edgeOf(shop.sources()[edge], shop.targets()[edge]), 0, 1);
                members.computeIfAbsent(shop.targets()[edge], any -> new IntArrayList())
                        .add(shop.sources()[edge]);
            }
            List<SourceWeights> baskets = members.values().stream()
                    .map(basket -> SourceWeights.of(
                            basket.toIntArray(),
                            basket.intStream().mapToDouble(member -> 1).toArray()))
                    .toList();
            Ranking ranking = new Ranking(10, 0.1, node -> true, node -> node);
            Random random = new Random(1);
            try (SharedValue<Snapshot> snapshot = graph.publish()) {
                Supplier<Measure> measure =
                        () -> new RidgeRegression(snapshot.value().memberships(), 0.4, 0.01);
                double call = bench.millis(
                        101, job -> measure.get().answer(job, ranking, baskets.get(random.nextInt(baskets.size()))));
                // The memberships, taken as a plain graph, have the entries of a product both ways.
                String file = EdgeFile.write(bench.build(shop, Aggregation.SUM)).toString();
                row(
                        report,
                        "Computing one call, beside six of SciPy's products both ways",
                        call,
                        0.6 * PythonPeer.figures("products.py", 1, "python3-scipy", file)[0]);
                double all = peakMegabytes(
                        count -> new Answers(bench.job(), measure.get(), ranking, count, baskets::get, 16),
                        baskets.size());
                double few = peakMegabytes(
                        count -> new Answers(bench.job(), measure.get(), ranking, count, baskets::get, 16), 100);
                report.row(
                        "The heap in use for all groups, beside that for 100",
                        "%.1f MB | %.1f MB | %.2f",
                        all,
                        few,
                        all / few);
            }
        }
    }

    /** Above what was in use before, after a collection, at five points of the batch. Off-heap it takes nothing. */
    private static double peakMegabytes(IntFunction<Answers> batches, int count) {
        long before = heapInUse();
        Answers answers = batches.apply(count);
        long peak = 0;
        for (int question = 0; question < count; question++) {
            answers.of(question);
            peak = question % (count / 5) == 0 ? Math.max(peak, heapInUse() - before) : peak;
        }
        return peak / 1e6;
    }

    private static long heapInUse() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static void row(Report report, String what, double ours, double other) {
        report.row(what, "%,.1f ms | %,.1f ms | %.2f", ours, other, ours / other);
    }
}
