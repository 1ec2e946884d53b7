package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.harness.internal.InProcessNeo4jBuilder;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.internal.event.GlobalTransactionEventListeners;
import spectral.testing.BoltQueries;
import spectral.testing.Graphs;

/** Other listeners write inside a commit, as triggers do, before and after the plugin's listener has seen it. */
@Timeout(120)
class MaintainListenersTest {
    private static final String DATABASE = "neo4j";
    private static GlobalTransactionEventListeners listeners;
    private static TestDatabase db;

    private Maintained sparsifier;

    @BeforeAll
    static void start() {
        db = new TestDatabase(
                1L << 30, builder -> ((InProcessNeo4jBuilder) builder).withExtensionFactories(List.of(new Triggers())));
        listeners = ((GraphDatabaseAPI) db.embedded())
                .getDependencyResolver()
                .resolveDependency(GlobalTransactionEventListeners.class);
    }

    @AfterAll
    static void stop() {
        db.close();
    }

    @BeforeEach
    void putThePluginBetweenTwoTriggers() {
        db.empty();
        db.store(Graphs.random(30, 1, 1, 1));
        sparsifier = Maintained.start(db, "nodeLabels", "N");
        db.run("CREATE (:Unused)");
        db.run("MATCH (n:Unused) DELETE n");
        assertThat(registered())
                .extracting(listener -> listener.getClass().getSimpleName())
                .containsSubsequence("Trigger", "CommitListener", "Trigger");
    }

    static Stream<Arguments> triggers() {
        return Stream.of(
                        "MATCH (a {i: 0}), (b:N) WHERE b.i > 20 CREATE (a)-[:G {w: 40}]->(b)",
                        "MATCH (a)-[r:G]->() WHERE a.i < 4 SET r.w = r.w * 50",
                        "MATCH (a)-[r:G]->(b) WHERE a.i < 4 AND b.i % 2 = 0 DELETE r",
                        "MATCH (n:N) WITH n ORDER BY n.i LIMIT 2 DETACH DELETE n",
                        "MATCH (n:N) WITH n ORDER BY n.i LIMIT 2 REMOVE n:N",
                        "MATCH ({i: 2})-[r:H]-() SET r.weight = 1000.0")
                .flatMap(query -> Stream.of(arguments("before", query), arguments("after", query)));
    }

    @ParameterizedTest
    @MethodSource("triggers")
    @Tag("long")
    void aTriggersChangesAreFollowed(String position, String query) {
        assertTriggerIsFollowed(db, List.of(sparsifier), position, query);
    }

    static void assertTriggerIsFollowed(BoltQueries db, List<Maintained> sparsifiers, String position, String query) {
        for (String change : List.of(
                "MATCH (a {i: 2})-[r:G]->(b) WHERE b.i > 25 SET r.w = 7 CREATE (a)-[:G {w: 3}]->(:N {i: 99}) WITH count(*) AS done ",
                "")) {
            db.run(change + "CREATE (:Trigger $properties)", "properties", Map.of(position, query));
            assertThat(db.number("MATCH (t:Trigger) WHERE t.ran IS NULL RETURN count(t)"))
                    .isZero();
            sparsifiers.forEach(Maintained::assertFollows);
        }
    }

    @Test
    void aWeightThatChangesUnderACommittingDeleteLeavesNoTrace() {
        String match = "MATCH ({i: 1})-[r:G]->({i: 2}) ";
        List<Record> reweighed = new ArrayList<>();
        TransactionEventListener<Object> racer = new TransactionEventListenerAdapter<>() {
            @Override
            public Object beforeCommit(TransactionData data, Transaction transaction, GraphDatabaseService database) {
                return data.createdNodes().iterator().hasNext()
                        && reweighed.addAll(db.run(match + "SET r.w = 7.0 RETURN r.w"));
            }
        };
        listeners.registerTransactionEventListener(DATABASE, racer);
        try {
            db.run(match + "DELETE r CREATE ()");
        } finally {
            listeners.unregisterTransactionEventListener(DATABASE, racer);
        }

        assertThat(reweighed).hasSize(1);
        sparsifier.assertFollowsWithoutRebuild();
    }

    @Test
    void aCommitThatALaterListenerRefusesLeavesNoTrace() {

        db.errorOf("MATCH (a {i: 0})-[r:G]->() SET r.w = 50 CREATE (a)-[:G {w: 3}]->(:N {after: 'RETURN 1 / 0'})");
        assertThat(db.number("MATCH (n) RETURN count(n)")).isEqualTo(30);
        sparsifier.assertFollowsWithoutRebuild();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sketch", "bundle", "resistance"})
    void theAuditFindsAChangeThatTheListenerMissedAndARebuildMendsIt(String method) {
        sparsifier.call("drop");
        sparsifier = Maintained.start(db, "method", method);
        for (String change : List.of(
                "MATCH ({i: 1})-[r:G]->({i: 2}) SET r.w = r.w * 1.001",
                "MATCH (a {i: 1})-[r:G]->({i: 3}), (b {i: 4}) CREATE (a)-[:G {w: r.w}]->(b) DELETE r")) {
            List<TransactionEventListener<?>> all = registered();
            all.forEach(listener -> listeners.unregisterTransactionEventListener(DATABASE, listener));
            try {
                db.run(change);
            } finally {
                all.forEach(listener -> listeners.registerTransactionEventListener(DATABASE, listener));
            }
            assertThat(sparsifier.call("audit").row()).as(change).containsEntry("exact", false);
            sparsifier.call("rebuild");
            sparsifier.assertFollows();
        }
    }

    private static List<TransactionEventListener<?>> registered() {
        return List.copyOf(listeners.getDatabaseTransactionEventListeners(DATABASE));
    }
}
