package spectral.bench;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spectral.graph.Aggregation;
import spectral.graph.Graph;
import spectral.operator.StoredOperator;
import spectral.operator.WithNeighbourhoods;
import spectral.ranking.PageRank;
import spectral.ranking.Propagation;
import spectral.ranking.Ranking;
import spectral.ranking.Score;
import spectral.ranking.SourceWeights;
import spectral.server.Project;

/** {@code spectral.related} against GDS's PageRank, and {@code spectral.propagate} against scikit-learn. */
final class Diffusing {
    private static final int DRAWS = 10;

    private Diffusing() {}

    /** GDS gets the fewest iterations with which it is as near to the true scores of our rows as our own bound. */
    static Report related(BenchOptions options) throws IOException {
        Report report = new Report(
                "Related nodes",
                "Graph | The whole call | Computing | `gds.pageRank`'s iterations | Its computing | Ratio");
        for (String name : System.getProperty("graphs", "letters,online-retail").split(",", -1)) {
            try (Served graph = new Served(name, options);
                    Workbench bench = new Workbench(options)) {
                graph.session().run(graph.projection(), graph.parameters(0)).consume();
                spectral.demo.EdgeList purchases =
                        name.equals("online-retail") ? Retail.memberships(options.data()) : null;
                WithNeighbourhoods operator = purchases == null
                        ? new StoredOperator(bench.graph(name))
                        : Retail.products(bench.job(), purchases, purchases.edgeCount());
                List<Long> ids = graph.session()
                        .run("MATCH (n) RETURN id(n) ORDER BY n.id")
                        .list(row -> row.get(0).asLong());
                List<Samples> samples = Stream.generate(Samples::new).limit(3).toList();
                for (int seed = 1; seed <= options.runs(); seed++) {
                    int source = new SplittableRandom(seed).nextInt(operator.nodeCount());
                    SourceWeights sources = SourceWeights.of(source);
                    samples.get(0)
                            .add(bench.millis(
                                    3,
                                    job -> new PageRank(operator, 0.85, 0.01).answer(job, Ranking.top(10), sources)));
                    List<Score> exact =
                            new PageRank(operator, 0.85, 1e-8).answer(bench.job(), Ranking.top(10), sources);
                    int iterations = 2;
                    while (!isWithin(graph, ids, source, iterations, exact)) {
                        iterations += 1 + iterations / 10;
                    }
                    samples.get(1).add(iterations);
                    samples.get(2)
                            .add(graph.session()
                                    .run(pageRank("stats", ids.get(source), iterations), graph.parameters(seed))
                                    .single()
                                    .get("computeMillis")
                                    .asLong());
                }
                Timings whole = graph.alternate("CALL spectral.related.stream({sourceNodes: " + ids.get(0) + ", "
                                + graph.keys() + "}) YIELD score RETURN count(*)")
                        .get(0);
                report.row(
                        name,
                        "%,.0f ms | %,.0f ms | %.0f | %,.0f ms | %.3f",
                        whole.medianMillis(),
                        samples.get(0).median(),
                        samples.get(1).median(),
                        samples.get(2).median(),
                        samples.get(0).median() / samples.get(2).median());
            }
        }
        return report;
    }

    static Report labels(BenchOptions options) throws IOException {
        Report report = new Report(
                "Labels",
                "Graph | Known a class | Right | Computing | `LabelSpreading`: right | Its time | Ratio | Right at its default of 30 iterations | That time | Ratio");
        for (Map.Entry<String, int[]> table : List.of(
                Map.entry("optdigits-features", new int[] {2}),
                Map.entry("optdigits-features", new int[] {100, 100, 3}),
                Map.entry("letter-features", new int[] {7}))) {
            Path file = options.data().resolve(table.getKey() + ".csv.gz");
            List<String> names = SimilarityGraphs.labels(file);
            List<String> classes = names.stream().distinct().sorted().toList();
            int[] truth = names.stream().mapToInt(classes::indexOf).toArray();
            try (Workbench bench = new Workbench(options)) {
                Graph graph = bench.build(SimilarityGraphs.nearestNeighbours(file, 10), Aggregation.MAX);
                Samples right = new Samples();
                Samples millis = new Samples();
                List<String> lines = new ArrayList<>(List.of(spaced(truth)));
                for (int draw = 1; draw <= DRAWS; draw++) {
                    int[] known = draw(truth, table.getValue(), draw);
                    int[] found = Propagation.of(bench.job(), new StoredOperator(graph), known, 0.95, true)
                            .labels();
                    right.add(IntStream.range(0, truth.length)
                            .filter(node -> known[node] == Propagation.NONE)
                            .mapToDouble(node -> found[node] == truth[node] ? 1 : 0)
                            .average()
                            .orElseThrow());
                    millis.add(
                            bench.millis(1, job -> Propagation.of(job, new StoredOperator(graph), known, 0.95, true)));
                    lines.add(spaced(known));
                }
                Path draws = Files.write(Project.target().resolve("labels.txt"), lines);
                double[] peer = PythonPeer.figures(
                        "label_spreading.py",
                        4,
                        "python3-sklearn",
                        EdgeFile.write(graph).toString(),
                        draws.toString());
                report.row(
                        table.getKey(),
                        "%s | %.3f | %,.0f ms | %.3f | %,.0f ms | %.2f | %.3f | %,.0f ms | %.2f",
                        spaced(table.getValue()),
                        right.mean(),
                        millis.median(),
                        peer[0],
                        peer[1],
                        millis.median() / peer[1],
                        peer[2],
                        peer[3],
                        millis.median() / peer[3]);
            }
        }
        return report;
    }

    private static boolean isWithin(Served graph, List<Long> ids, int source, int iterations, List<Score> exact) {
        Map<Long, Double> ranks = new HashMap<>();
        graph.session()
                .run(pageRank("stream", ids.get(source), iterations), graph.parameters(0))
                .forEachRemaining(row ->
                        ranks.put(row.get("nodeId").asLong(), row.get("score").asDouble()));
        return exact.stream()
                .allMatch(row -> Math.abs(ranks.getOrDefault(ids.get(row.node()), 0.0) - row.score())
                        <= 0.01 * exact.get(exact.size() - 1).score());
    }

    private static String pageRank(String mode, long source, int iterations) {
        return "CALL gds.pageRank.%s('g', {sourceNodes: [%d], maxIterations: %d, tolerance: 0, %s})"
                .formatted(mode, source, iterations, Served.WEIGHTED);
    }

    /** The last count serves all further classes. */
    private static int[] draw(int[] truth, int[] perClass, long seed) {
        int[] known = new int[truth.length];
        int[] drawn = new int[truth.length];
        for (int node : IntArrays.shuffle(IntStream.range(0, truth.length).toArray(), new Random(seed))) {
            known[node] = drawn[truth[node]]++ < perClass[Math.min(truth[node], perClass.length - 1)]
                    ? truth[node]
                    : Propagation.NONE;
        }
        return known;
    }

    private static String spaced(int[] numbers) {
        return Arrays.stream(numbers).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    }
}
