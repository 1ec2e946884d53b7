package spectral.neo4j;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import spectral.neo4j.Maintained.Status;
import spectral.testing.Graphs;
import spectral.testing.PublicGraphs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

/** The written sparsifier stays within its ε and its size on real streams, and on streams made to defeat sampling. */
@Timeout(120)
@ParameterizedClass
@ValueSource(strings = {"sketch", "bundle", "resistance"})
class MaintainQualityTest {
    @Parameter
    String method;

    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @ParameterizedTest
    @CsvSource({"collegemsg, 59835", "as733-events, 7033"})
    @Tag("long")
    void aRealStreamIsFollowed(String name, long relationshipsLeft) throws IOException {
        List<String[]> events = events(name);
        Maintained sparsifier = start("relationshipWeightProperty", null);
        Map<String, String> nodes = new HashMap<>();
        for (int from = 0; from < events.size(); from += 100) {
            replay(events.subList(from, Math.min(events.size(), from + 100)), nodes);
        }
        assertThat(db.count("G")).isEqualTo(relationshipsLeft);
        sparsifier.assertFollowsWithoutRebuild();
    }

    @Test
    @Tag("long")
    void egoFacebookUnderChurn() {
        Status status = followChurn(PublicGraphs.load("ego-facebook"), 0.5, 2000);
        assertThat((double) status.count("keptCount"))
                .isLessThan((method.equals("bundle") ? 0.9 : 0.6) * status.count("relationshipCount"));
    }

    @Test
    @Tag("slow")
    @Timeout(900)
    void digitsUnderChurn() {
        followChurn(PublicGraphs.load("digits"), 0.5, 30_000);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 0.5, 0.8})
    @Tag("long")
    void aSimilarityGraphUnderChurn(double epsilon) {
        followChurn(Graphs.gaussian(200, 4, 0.1, 1e-4, 1), epsilon, 600);
    }

    @Test
    @Tag("long")
    void anUnweightedCompleteGraphUnderChurn() {
        String[] nodes = db.store(Graphs.complete(200));
        Maintained sparsifier = start("relationshipWeightProperty", null);
        Writers.churn(db, nodes, 600, 1);
        sparsifier.assertFollowsWithoutRebuild();
    }

    /** Dense enough that no method's limit allows it whole. */
    @Test
    @Tag("long")
    void aWeightedCompleteGraphIsThinned() {
        TestGraph graph = Graphs.random(300, 1, 0.9, 1);
        String[] nodes = db.store(graph);
        Maintained sparsifier = start("epsilon", 0.7);
        Writers.churn(db, nodes, 100, 1);
        assertThat(sparsifier.assertFollows().count("keptCount")).isLessThan(graph.size() / 3);
    }

    @Test
    @Tag("long")
    void aGraphGrownFromNothingAndWornBackToNothing() {
        Maintained sparsifier = start();
        sparsifier.assertFollows();
        String[] nodes = db.store(new TestGraph(150));
        List<Edge> edges = new ArrayList<>(Graphs.random(150, 1, 1, 2).edges());
        Collections.shuffle(edges, new Random(2));
        int from = 0;
        for (int to : new int[] {1, 3, 100, 600, 3000, edges.size()}) {
            db.join(nodes, edges.subList(from, to), 100);
            sparsifier.assertFollows();
            from = to;
        }
        for (int left : new int[] {60, 2, 0}) {
            db.run("MATCH ()-[r:G]->(b) WHERE b.i >= $left DELETE r", "left", left);
            sparsifier.assertFollowsWithoutRebuild();
        }
        assertThat(db.count("H")).isZero();
    }

    @Test
    @Tag("long")
    void aCutOfThousandsIsWornDownToOneEdgeAndThenToNone() {
        db.store(Graphs.cliqueChain(120, 1, 3, 4000));
        Maintained sparsifier = start();
        for (int left : new int[] {1000, 150, 20, 3, 1}) {
            wearCut(left);
            sparsifier.assertFollowsWithoutRebuild();
        }
        assertThat(db.number("MATCH (a)-[r:H]-(b) WHERE a.i < 120 <= b.i RETURN count(r)"))
                .isOne();
        wearCut(0);
        sparsifier.assertFollowsWithoutRebuild();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1e-20})
    @Tag("long")
    void lightEdgesMatterOnceTheHeavyOnesAreGone(double light) {
        Random random = new Random(4);
        TestGraph graph = new TestGraph(140);
        Graphs.complete(140).edges().forEach(e -> graph.add(e.source(), e.target(), random.nextBoolean() ? 1 : light));
        db.store(graph);
        Maintained sparsifier = start();
        sparsifier.assertFollows();
        db.run("MATCH ()-[r:G]->() WHERE r.w = 1 DELETE r");
        sparsifier.assertFollowsWithoutRebuild();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e9, 1e30})
    @Tag("long")
    void aHugeWeightComesAndGoes(double huge) {
        db.store(Graphs.random(100, 1, 1, 5));
        Maintained sparsifier = start();
        for (String change : List.of(
                "MATCH (a {i: 3}), (b {i: 70}) CREATE (a)-[:G {w: $huge}]->(b)",
                "MATCH ()-[r:G {w: $huge}]->() DELETE r",
                "MATCH ({i: 5})-[r:G]->({i: 6}) SET r.w = $huge",
                "MATCH ()-[r:G {w: $huge}]->() SET r.w = 0.5")) {
            db.run(change, "huge", huge);
            sparsifier.assertFollowsWithoutRebuild();
        }
    }

    private Maintained start(Object... entries) {
        return Maintained.start(
                db,
                Stream.concat(Stream.of("method", method), Arrays.stream(entries))
                        .toArray());
    }

    private Status followChurn(TestGraph graph, double epsilon, int commits) {
        String[] nodes = db.store(graph);
        Maintained sparsifier = start("epsilon", epsilon);
        Writers.churn(db, nodes, commits, 1);
        sparsifier.assertFollowsWithoutRebuild();
        return sparsifier.await();
    }

    private void wearCut(int left) {
        db.run("""
                MATCH (a)-[r:G]->(b) WHERE a.i < 120 <= b.i WITH r ORDER BY (a.i * 7919 + b.i * 104729) % 1009 SKIP $left
                CALL (r) { DELETE r } IN TRANSACTIONS OF 200 ROWS""", "left", left);
    }

    /** Rows of source, target, time and, in a stream with deletions, the operation. */
    private static List<String[]> events(String name) throws IOException {
        try (InputStream in =
                new GZIPInputStream(Files.newInputStream(PublicGraphs.folder().resolve(name + ".csv.gz")))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split(","))
                    .toList();
        }
    }

    private void replay(List<String[]> events, Map<String, String> nodes) {
        try (Transaction transaction = db.embedded().beginTx()) {
            for (String[] event : events) {
                Node source = node(transaction, nodes, event[0]);
                Node target = node(transaction, nodes, event[1]);
                if (event[event.length - 1].equals("delete")) {
                    try (var relationships = source.getRelationships(Database.G)) {
                        Relationship found = relationships.stream()
                                .filter(relationship ->
                                        relationship.getOtherNode(source).equals(target))
                                .findFirst()
                                .orElseThrow();
                        found.delete();
                    }
                } else {
                    source.createRelationshipTo(target, Database.G);
                }
            }
            transaction.commit();
        }
    }

    private static Node node(Transaction transaction, Map<String, String> nodes, String name) {
        return transaction.getNodeByElementId(
                nodes.computeIfAbsent(name, absent -> transaction.createNode().getElementId()));
    }
}
