package spectral.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.driver.Session;
import org.neo4j.driver.Value;
import spectral.analysis.Spectrum;
import spectral.graph.Aggregation;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Vectors;
import spectral.operator.StoredOperator;
import spectral.server.Neo4jServer;
import spectral.sparsify.Goal;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.SparsifyOptions;
import spectral.sparsify.StrongestTies;

/** What GDS's PageRank and Leiden, and λ₂, make of a sparsifier and of the usual ways to thin a graph, against the full graph. */
final class Usefulness {
    private static final int SEEDS = 3;
    private static final String PROJECT = """
            CALL () {
              UNWIND $nodes AS source RETURN source, null AS target, null AS weight
              UNION ALL
              CALL bench.edges($file) YIELD source, target, weight RETURN source, target, weight
            }
            RETURN gds.graph.project('g', source, target, {relationshipProperties: {weight: coalesce(weight, 0.0)}},
              {undirectedRelationshipTypes: ['*'], readConcurrency: $concurrency})""";
    private static final String PAGE_RANK = """
            CALL gds.pageRank.stream('g', {relationshipWeightProperty: 'weight', concurrency: $concurrency})
            YIELD nodeId, score WITH score ORDER BY nodeId RETURN collect(score)""";
    private static final String LEIDEN = """
            CALL gds.leiden.stream('g', {relationshipWeightProperty: 'weight', concurrency: 1, randomSeed: $seed})
            YIELD nodeId, communityId WITH communityId ORDER BY nodeId RETURN collect(communityId)""";

    private static final String FAST_RP = """
            CALL gds.fastRP.stream('g', {relationshipWeightProperty: 'weight', embeddingDimension: 128, randomSeed: 1})
            YIELD nodeId, embedding RETURN embedding ORDER BY nodeId""";

    private final Report report = new Report(
            "Which ε?",
            "Graph | Edges per node | PageRank error | Leiden agreement | With the labels | λ₂ | PageRank time | Leiden time");
    private final BenchOptions options;
    private final Session session;

    private record Outcome(
            double edgesPerNode,
            List<Double> ranks,
            List<List<Object>> communities,
            double lambda,
            double rankMillis,
            double leidenMillis) {}

    private Usefulness(BenchOptions options, Session session) {
        this.options = options;
        this.session = session;
    }

    static Report measure(BenchOptions options) throws IOException {
        try (Neo4jServer server = Neo4jServer.launch("bench-epsilon", options.server());
                Session session = server.driver().session()) {
            new Usefulness(options, session).addRows("email-eu-core", "");
            Usefulness bench = new Usefulness(options, session);
            bench.addRows("ego-facebook", "");
            bench.addRows("email-eu-core", "email-eu-core-labels");
            bench.addRows("digits", "optdigits-features");
            bench.addRows("letters", "letter-features");
            return bench.report;
        }
    }

    /** Table {@code pays}: what a sparsifier of digits keeps that its nearest neighbours do not, and the reverse. */
    static Report againstNeighbours(BenchOptions options) throws IOException {
        Report report = new Report(
                "When the sparsifier pays",
                "Graph | Edges | Of PageRank's top 50 | Worst error in a class's cut | Leiden against the classes | FastRP");
        try (Neo4jServer server = Neo4jServer.launch("bench-epsilon", options.server());
                Session session = server.driver().session();
                Workbench bench = new Workbench(options)) {
            Usefulness judge = new Usefulness(options, session);
            spectral.demo.EdgeList list = Workbench.list(options.data(), "digits");
            Graph full = bench.build(list, Aggregation.SUM);
            List<Integer> nodes = IntStream.range(0, full.nodeCount()).boxed().toList();
            List<String> classes = judge.labels("optdigits-features", list.names());
            Map<String, Graph> graphs = new LinkedHashMap<>();
            graphs.put("all pairs", full);
            graphs.put(
                    "sparsifier, ε = 0.3",
                    ResistanceSparsifier.sparsify(
                                    bench.job(), full, new SparsifyOptions(new Goal.Epsilon(0.3), true, 1))
                            .graph());
            graphs.put("10 nearest neighbours", StrongestTies.of(bench.job(), new StoredOperator(full), 10));
            Set<Integer> top = highest(judge.analyse(bench.job(), full, full, nodes).ranks);
            Map<String, Double> cuts = cutsOf(bench.job(), full, classes);
            for (Map.Entry<String, Graph> named : graphs.entrySet()) {
                Graph graph = named.getValue();
                Outcome outcome = judge.analyse(bench.job(), full, graph, nodes);
                Map<String, Double> own = cutsOf(bench.job(), graph, classes);
                Samples agreement = new Samples();
                outcome.communities.forEach(
                        found -> agreement.add(Agreement.normalizedMutualInformation(found, classes)));
                report.row(
                        named.getKey(),
                        "%,d | %d | %.1f%% | %.2f | %.3f",
                        graph.edgeCount(),
                        highest(outcome.ranks).stream().filter(top::contains).count(),
                        100
                                * cuts.entrySet().stream()
                                        .mapToDouble(cut ->
                                                Math.abs(own.getOrDefault(cut.getKey(), 0.0) / cut.getValue() - 1))
                                        .max()
                                        .orElseThrow(),
                        agreement.median(),
                        judge.shareBesideTheirClass(graph, nodes, classes));
            }
        }
        return report;
    }

    private static Set<Integer> highest(List<Double> ranks) {
        return IntStream.range(0, ranks.size())
                .boxed()
                .sorted(Comparator.comparing(ranks::get).reversed())
                .limit(50)
                .collect(Collectors.toSet());
    }

    /** The weight between each class and the rest. */
    private static Map<String, Double> cutsOf(Job job, Graph graph, List<String> classes) {
        Map<String, Double> cuts = new ConcurrentHashMap<>();
        graph.forEachEdge(job, (source, target, weight) -> {
            if (!classes.get(source).equals(classes.get(target))) {
                cuts.merge(classes.get(source), graph.trueWeight(weight), Double::sum);
                cuts.merge(classes.get(target), graph.trueWeight(weight), Double::sum);
            }
        });
        return cuts;
    }

    /** The share of nodes whose nearest other in a FastRP embedding, by cosine, is of their class. */
    private double shareBesideTheirClass(Graph graph, List<Integer> nodes, List<String> classes) throws IOException {
        project(graph, nodes);
        List<double[]> points = session.run(FAST_RP)
                .list(row -> row.get(0).asList(Value::asDouble).stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray());
        session.run(Served.DROP).consume();
        double[] lengths = points.stream()
                .mapToDouble(point -> Math.sqrt(Vectors.dot(point, point)))
                .toArray();
        return nodes.stream()
                        .filter(node -> classes.get(node)
                                .equals(classes.get(nodes.stream()
                                        .filter(other -> !other.equals(node))
                                        .max(Comparator.comparingDouble(other ->
                                                Vectors.dot(points.get(node), points.get(other)) / lengths[other]))
                                        .orElseThrow())))
                        .count()
                / (double) nodes.size();
    }

    private void project(Graph graph, List<Integer> nodes) throws IOException {
        session.run(
                        PROJECT,
                        Map.of(
                                "nodes",
                                nodes,
                                "file",
                                EdgeFile.write(graph).toString(),
                                "concurrency",
                                options.concurrency()))
                .consume();
    }

    private void addRows(String name, String labelFile) throws IOException {
        try (Workbench bench = new Workbench(options)) {
            spectral.demo.EdgeList list = Workbench.list(options.data(), name);
            Graph graph = bench.build(list, Aggregation.SUM);
            List<Integer> nodes = IntStream.range(0, graph.nodeCount())
                    .filter(node -> graph.degree(node) > 0)
                    .boxed()
                    .toList();
            List<String> labels = labelFile.isEmpty()
                    ? List.of()
                    : labels(labelFile, nodes.stream().map(list.names()::get).toList());
            Outcome full = analyse(bench.job(), graph, graph, nodes);
            addRow("**" + name + "**", full, full, labels);
            report.note(
                    "On the full %s, PageRank takes %,.0f ms and Leiden %,.0f ms.",
                    name, full.rankMillis, full.leidenMillis);
            for (double epsilon : epsilons()) {
                try (Job job = bench.job().scope()) {
                    Graph kept = ResistanceSparsifier.sparsify(
                                    job, graph, new SparsifyOptions(new Goal.Epsilon(epsilon), true, 1))
                            .graph();
                    addRow("ε = " + epsilon, analyse(job, graph, kept, nodes), full, labels);
                    addRow(
                            "– uniform",
                            analyse(job, graph, Baselines.uniform(job, graph, kept.edgeCount()), nodes),
                            full,
                            labels);
                    addRow(
                            "– strongest k",
                            analyse(job, graph, Baselines.strongest(job, graph, kept.edgeCount()), nodes),
                            full,
                            labels);
                }
            }
        }
    }

    /** Leiden's runs are always compared across seeds, so the full graph's row shows how far it agrees with itself. */
    private void addRow(String title, Outcome own, Outcome full, List<String> labels) {
        Samples agreement = new Samples();
        Samples withLabels = new Samples();
        for (int seed = 0; seed < SEEDS; seed++) {
            List<Object> communities = own.communities.get(seed);
            agreement.add(Agreement.normalizedMutualInformation(communities, full.communities.get((seed + 1) % SEEDS)));
            if (!labels.isEmpty()) {
                withLabels.add(Agreement.normalizedMutualInformation(communities, labels));
            }
        }
        report.row(
                title,
                "%.1f | %.1f%% | %.2f | %s | %.2f | %.2f | %.2f",
                own.edgesPerNode,
                100 * Agreement.medianRelativeError(full.ranks, own.ranks),
                agreement.median(),
                labels.isEmpty() ? "" : String.format(Locale.ROOT, "%.2f", withLabels.median()),
                own.lambda / full.lambda,
                own.rankMillis / full.rankMillis,
                own.leidenMillis / full.leidenMillis);
    }

    private Outcome analyse(Job job, Graph full, Graph graph, List<Integer> nodes) throws IOException {
        project(graph, nodes);
        Timings pageRank = new Timings();
        Timings leiden = new Timings();
        List<Double> ranks = List.of();
        List<List<Object>> communities = new ArrayList<>();
        for (int seed = 1; seed <= SEEDS; seed++) {
            ranks = pageRank.run(session, PAGE_RANK, Map.of("concurrency", options.concurrency()))
                    .get(0)
                    .asList(Value::asDouble);
            communities.add(
                    leiden.run(session, LEIDEN, Map.of("seed", seed)).get(0).asList());
        }
        session.run(Served.DROP).consume();
        boolean splits =
                Components.of(job, graph).count() > Components.of(job, full).count();
        double lambda = splits
                ? 0
                : Spectrum.of(job, new StoredOperator(graph), null, new Spectrum.Options(1, false, 1e-3, 3000, 1))
                        .values()[0];
        return new Outcome(
                graph.edgeCount() / (double) nodes.size(),
                ranks,
                communities,
                lambda,
                pageRank.medianMillis(),
                leiden.medianMillis());
    }

    private static double[] epsilons() {
        return Stream.of(System.getProperty("epsilons", "0.5").split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private List<String> labels(String file, List<String> nodeNames) {
        Map<String, String> labels = SimilarityGraphs.rows(options.data().resolve(file + ".csv.gz")).stream()
                .collect(Collectors.toMap(row -> row.get(0), row -> row.get(1)));
        return nodeNames.stream()
                .map(name -> Objects.requireNonNull(labels.get(name), name))
                .toList();
    }
}
