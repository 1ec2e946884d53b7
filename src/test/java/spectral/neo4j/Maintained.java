package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import spectral.sparsify.Measurement;
import spectral.testing.DenseAlgebra;
import spectral.testing.DenseJudge;
import spectral.testing.InertiaJudge;
import spectral.testing.Queries;
import spectral.testing.SignedJudge;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;
import spectral.testing.TwoSided;

/** A maintained sparsifier as a user sees it, and its judge, which reads the store with none of the plugin's code. */
record Maintained(Queries db, String name, Map<String, Object> keys) {
    private static final int MOST_NODES_FOR_EIGENVALUES = 400;

    record Status(Map<String, Object> row) {
        long count(String column) {
            return (Long) row.get(column);
        }

        String text(String column) {
            return (String) row.get(column);
        }

        long rebuilds() {
            return count("rebuilds");
        }
    }

    /** The graph that the configuration selects, and the numbers given to its nodes. */
    private record Input(TestGraph graph, Map<Object, Integer> numbers, long relationships, long skipped) {}

    /** Starts "s", from type G to type H, with further keys and values. */
    static Maintained start(Queries db, Object... entries) {
        return startAs(db, "s", "H", entries);
    }

    /** With no {@code type}, it lives in memory. */
    static Maintained startAs(Queries db, String name, String type, Object... entries) {
        Map<String, Object> keys = config("writeRelationshipType", type, "randomSeed", 1);
        keys.putAll(map(entries));
        assertThat(db.rows("CALL spectral.maintain.start($name, $keys)", "name", name, "keys", keys))
                .singleElement()
                .satisfies(row -> assertThat(row).containsEntry("name", name));
        return new Maintained(db, name, keys);
    }

    Status call(String procedure) {
        List<Map<String, Object>> rows = db.rows("CALL spectral.maintain." + procedure + "($name)", "name", name);
        assertThat(rows).hasSize(1);
        return new Status(rows.get(0));
    }

    Status await() {
        return call("await");
    }

    void assertFollowsWithoutRebuild() {
        assertThat(assertFollows().rebuilds()).as("rebuilds").isZero();
    }

    /** Waits, then holds the status, the sparsifier and the audit against the store. Nothing else may be writing. */
    Status assertFollows() {
        Input input = readInput();
        TestGraph graph = input.graph();
        Status status;
        TestGraph sparsifier;
        // A decode in the background may replace the sample while it is read.
        do {
            status = await();
            sparsifier = readSparsifier(input.numbers());
        } while (!isUnchangedSince(status));
        assertThat(status.row())
                .containsEntry("nodeCount", (long) graph.nodeCount())
                .containsEntry("relationshipCount", input.relationships())
                .containsEntry("skippedCount", input.skipped())
                .containsEntry("keptCount", (long) sparsifier.size());
        assertThat((double) sparsifier.size()).isLessThanOrEqualTo(mostEdges(graph));
        assertSubgraph(graph, sparsifier);
        assertReportedEpsilon(status, graph, sparsifier);
        Map<String, Object> audit = call("audit").row();
        assertThat(audit).containsEntry("exact", true);
        if (isSigned()) {
            double exact = SignedJudge.epsilon(graph, sparsifier);
            assertThat(exact).isLessThanOrEqualTo(epsilon());
            assertThat((Double) audit.get("epsilon")).as("audited epsilon").isCloseTo(exact, within(0.03));
        } else if (graph.nodeCount() > MOST_NODES_FOR_EIGENVALUES) {
            assertThat(new InertiaJudge(graph).isWithin(sparsifier, epsilon()))
                    .as("within %s, where the audit says %s", epsilon(), audit)
                    .isTrue();
        } else if (graph.size() > 0) {
            Measurement exact = DenseJudge.measure(graph, sparsifier);
            assertThat(exact.epsilon()).as("epsilon of %s", exact).isBetween(-1e-9, epsilon());
            assertThat((Double) audit.get("epsilon")).as("audited epsilon").isCloseTo(exact.epsilon(), within(0.03));
        }
        return status;
    }

    /** For a method that holds its graph, after an await: both measures, from a few sources, against sums over the plain graph. */
    void assertRelatedIsExact() {
        assertRelatedIsExact(readInput());
    }

    /** The same, and the audit, for a graph that is too large for dense eigenvalues at every turn. */
    void assertExactAndWithin(double limit) {
        Input input = readInput();
        Status status = await();
        TestGraph sparsifier = readSparsifier(input.numbers());
        if (isUnchangedSince(status) && status.count("updatesSinceMeasured") == 0) {
            assertThat((Double) status.row().get("epsilon")).isLessThanOrEqualTo(epsilon());
            limit = (Double) status.row().get("epsilon") + 1e-9;
        }
        assertThat(new InertiaJudge(input.graph()).isWithin(sparsifier, limit))
                .as("within %s: %s", limit, status)
                .isTrue();
        assertThat(call("audit").row()).containsEntry("exact", true);
        assertRelatedIsExact(input);
    }

    private void assertRelatedIsExact(Input input) {
        double[] degrees = DenseAlgebra.degrees(input.graph());
        input.numbers().forEach((id, source) -> {
            if (source % (1 + degrees.length / (degrees.length > MOST_NODES_FOR_EIGENVALUES ? 1 : 3)) != 0) {
                return;
            }
            double[] unit = new double[degrees.length];
            unit[source] = 1;
            double[] ranks = DenseAlgebra.diffusion(input.graph(), 0.85, unit);
            Arrays.setAll(ranks, node -> ranks[node] * degrees[node]);
            double[] ties = new double[degrees.length];
            input.graph().edges().stream()
                    .filter(edge -> edge.source() == source || edge.target() == source)
                    .forEach(edge -> ties[edge.source() + edge.target() - source] += edge.weight());
            Map.of("PAGERANK", ranks, "WEIGHT", ties).forEach((measure, exact) -> {
                exact[source] = 0;
                List<Map<String, Object>> rows = db.rows(
                        "CALL spectral.related.stream({maintained: $name, sourceNodes: $id, measure: $measure}) YIELD node, score, error RETURN elementId(node) AS id, score, error",
                        "name",
                        name,
                        "id",
                        id,
                        "measure",
                        measure);
                assertThat(rows).hasSize((int) Math.min(
                        10, Arrays.stream(exact).filter(score -> score > 0).count()));
                for (Map<String, Object> row : rows) {
                    assertThat(exact[input.numbers().get(row.get("id"))])
                            .isCloseTo((Double) row.get("score"), within((Double) row.get("error")));
                    exact[input.numbers().get(row.get("id"))] = 0;
                }
                assertThat(Arrays.stream(exact).max().orElseThrow())
                        .isLessThanOrEqualTo(
                                1.01 * (Double) rows.get(rows.size() - 1).get("score") + 1e-10);
            });
        });
    }

    /** Waits, with no call that the worker would notice, until the last commit is measured and within ε. */
    Status assertMeasured() {
        TestDatabase.waitUntil(() -> {
            Status status = call("list");
            return status.count("updatesSinceMeasured") == 0
                    && status.row().get("epsilon") instanceof Double measured
                    && measured <= epsilon();
        });
        Status status = assertFollows();
        assertThat(status.row().get("epsilon")).isNotNull();
        return status;
    }

    private boolean isUnchangedSince(Status earlier) {
        Status now = await();
        return Stream.of("relationshipsWritten", "decodes", "rebuilds", "keptCount")
                .allMatch(column -> now.count(column) == earlier.count(column));
    }

    private void assertReportedEpsilon(Status status, TestGraph graph, TestGraph sparsifier) {
        if (status.count("updatesSinceMeasured") == 0
                && status.row().get("epsilon") instanceof Double reported
                && graph.size() > 0) {
            if (graph.nodeCount() > MOST_NODES_FOR_EIGENVALUES) {
                InertiaJudge judge = new InertiaJudge(graph);
                assertThat(judge.isWithin(sparsifier, reported + 1e-9))
                        .as("within the reported %s", reported)
                        .isTrue();
                assertThat(judge.isWithin(sparsifier, reported - 0.02))
                        .as("far within the reported %s", reported)
                        .isFalse();
            } else {
                double exact = isSigned()
                        ? SignedJudge.epsilon(graph, sparsifier)
                        : DenseJudge.measure(graph, sparsifier).epsilon();
                assertThat(reported).as("reported epsilon").isBetween(exact - 1e-9, exact + 0.02);
            }
        }
    }

    /** A bundle has spanners for each factor of 4 in the weights, so each such class of edges is held to the limit. */
    private double mostEdges(TestGraph graph) {
        double limit = 4 / (epsilon() * epsilon()) * graph.nodeCount();
        if (!"bundle".equals(keys.get("method"))) {
            return limit;
        }
        return graph.edges().stream()
                .collect(Collectors.groupingBy(edge -> Math.getExponent(edge.weight()) >> 1, Collectors.counting()))
                .values()
                .stream()
                .mapToDouble(count -> Math.min(count, 4 * limit))
                .sum();
    }

    private boolean isSigned() {
        return Boolean.TRUE.equals(keys.get("signed"));
    }

    private double epsilon() {
        return (Double) keys.getOrDefault("epsilon", 0.5);
    }

    private static void assertSubgraph(TestGraph graph, TestGraph sparsifier) {
        Set<Long> pairs = new HashSet<>();
        for (Edge edge : sparsifier.edges()) {
            assertThat(pairs.add(pair(edge))).as("%s is written once", edge).isTrue();
        }
        graph.edges().forEach(edge -> pairs.remove(pair(edge)));
        assertThat(pairs).as("kept pairs that the graph lacks").isEmpty();
    }

    private static long pair(Edge edge) {
        return (long) Math.signum(edge.weight())
                * (Math.min(edge.source(), edge.target()) * 1_000_000L + Math.max(edge.source(), edge.target()));
    }

    private Input readInput() {
        String query = """
         MATCH (a)-[r]->(b)
         WHERE type(r) IN $types AND all(n IN [a, b] WHERE $labels IS NULL OR any(l IN labels(n) WHERE l IN $labels))
                  AND all(key IN keys($filter) WHERE r[key] IS NOT NULL AND CASE
                    WHEN $filter[key] IS :: LIST<ANY> THEN r[key] IN $filter[key]
                    ELSE ($filter[key].min IS NULL OR r[key] >= $filter[key].min)
                      AND ($filter[key].max IS NULL OR r[key] <= $filter[key].max) END)
         RETURN elementId(a) AS a, elementId(b) AS b, coalesce($typeWeights[type(r)], 1.0) AS factor,
                CASE WHEN $property IS NULL THEN 1 ELSE coalesce(r[$property], $fallback) END AS w""";
        Map<Object, Integer> numbers = new HashMap<>();
        List<Edge> edges = new ArrayList<>();
        long skipped = 0;
        for (Map<String, Object> row : db.rows(
                query,
                "types",
                names("relationshipTypes"),
                "labels",
                keys.get("nodeLabels") != null ? names("nodeLabels") : null,
                "filter",
                keys.getOrDefault("relationshipFilter", Map.of()),
                "typeWeights",
                keys.getOrDefault("typeWeights", Map.of()),
                "property",
                keys.get("relationshipWeightProperty"),
                "fallback",
                keys.get("defaultWeight"))) {
            double weight = row.get("w") instanceof Number number
                    ? number.doubleValue() * ((Number) row.get("factor")).doubleValue()
                    : Double.NaN;
            if ((row.get("a").equals(row.get("b")) && !keys.containsKey("cooccurrence"))
                    || !((isSigned() ? Math.abs(weight) : weight) > 0)
                    || Double.isInfinite(weight)) {
                skipped++;
            } else {
                edges.add(new Edge(
                        numbers.computeIfAbsent(row.get("a"), id -> numbers.size()),
                        numbers.computeIfAbsent(row.get("b"), id -> numbers.size()),
                        weight));
            }
        }
        TestGraph graph = new TestGraph(numbers.size(), edges);
        return keys.containsKey("cooccurrence")
                ? projected(graph, numbers, skipped)
                : new Input(merged(graph, false), numbers, graph.size() + skipped, skipped);
    }

    private TestGraph merged(TestGraph graph, boolean directed) {
        if (!"MAX".equals(keys.get("aggregation"))) {
            return graph;
        }
        Map<Object, Edge> heaviest = new LinkedHashMap<>();
        graph.edges()
                .forEach(edge -> heaviest.merge(
                        directed ? List.of(edge.source(), edge.target()) : pair(edge),
                        edge,
                        (a, b) -> a.weight() > b.weight() ? a : b));
        return new TestGraph(graph.nodeCount(), List.copyOf(heaviest.values()));
    }

    /** On just the members that share a group. */
    private Input projected(TestGraph relationships, Map<Object, Integer> numbers, long skipped) {
        TwoSided memberships =
                new TwoSided(numbers.size(), merged(relationships, true).edges());
        TestGraph pairs = (keys.get("cooccurrence").equals("TARGET") ? memberships.reversed() : memberships)
                .project((String) keys.getOrDefault("similarity", "COUNT"));
        Map<Integer, Integer> kept = new HashMap<>();
        List<Edge> edges = pairs.edges().stream()
                .map(edge -> new Edge(
                        kept.computeIfAbsent(edge.source(), node -> kept.size()),
                        kept.computeIfAbsent(edge.target(), node -> kept.size()),
                        edge.weight()))
                .toList();
        numbers.replaceAll((id, number) -> kept.get(number));
        numbers.values().removeIf(Objects::isNull);
        return new Input(new TestGraph(kept.size(), edges), numbers, relationships.size() + skipped, skipped);
    }

    private List<?> names(String key) {
        return keys.get(key) instanceof List<?> list ? list : List.of(keys.get(key));
    }

    private TestGraph readSparsifier(Map<Object, Integer> numbers) {
        TestGraph sparsifier = new TestGraph(numbers.size());
        for (List<?> edge : keys.get("writeRelationshipType") == null ? streamed() : written()) {
            assertThat(numbers.containsKey(edge.get(0)) && numbers.containsKey(edge.get(1)))
                    .as("both ends of %s are in the graph", edge)
                    .isTrue();
            assertThat(isSigned() ? Math.abs((Double) edge.get(2)) : (Double) edge.get(2))
                    .isPositive()
                    .isFinite();
            sparsifier.add(numbers.get(edge.get(0)), numbers.get(edge.get(1)), (Double) edge.get(2));
        }
        return sparsifier;
    }

    private List<? extends List<?>> written() {
        return edges(
                "MATCH (a)-[r]->(b) WHERE type(r) = $type RETURN [elementId(a), elementId(b), r[$property]] AS edge",
                "type",
                keys.get("writeRelationshipType"),
                "property",
                keys.getOrDefault("writeProperty", "weight"));
    }

    private List<? extends List<?>> edges(String query, Object... parameters) {
        return db.rows(query, parameters).stream()
                .map(row -> (List<?>) row.get("edge"))
                .toList();
    }

    /** A size limit above the input's makes {@code sparsify} hand its input back. */
    private List<? extends List<?>> streamed() {
        String query = """
                CALL spectral.sparsify.stream({maintained: $name, maxRelationships: 100000000})
                YIELD source, target, weight RETURN [elementId(source), elementId(target), weight] AS edge""";
        return edges(query, "name", name);
    }
}
