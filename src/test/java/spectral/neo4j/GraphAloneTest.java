package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import spectral.neo4j.maintain.Maintenance;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.neo4j.runtime.Plugin;
import spectral.testing.Graphs;
import spectral.testing.NamedGraphs;
import spectral.testing.Threads;

/** {@code sparsify: false}, and what a graph's own thread gives any held graph. */
@Timeout(240)
class GraphAloneTest {
    private static final String TIES =
            "MATCH (n:N {i: 0}) CALL spectral.related.stream({maintained: 's', sourceNodes: n, measure: 'WEIGHT', topK: 1}) YIELD score, lagMillis RETURN score, lagMillis";

    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @Test
    void itServesEveryCallFromTheFullGraphWithItsSelfLoops() {
        db.store(Graphs.cliqueChain(10, 1, 1, 2));
        db.run("MATCH (n {i: 0}) CREATE (n)-[:G {w: 30}]->(n)");
        Record started = start("sparsify", false);
        assertThat(started.asMap())
                .containsAllEntriesOf(map(
                        "method",
                        "resistance",
                        "state",
                        "CURRENT",
                        "keptCount",
                        0L,
                        "nodeCount",
                        20L,
                        "skippedCount",
                        1L,
                        "epsilon",
                        null));
        db.run("MATCH (n {i: 15}) CREATE (n)-[:G {w: 7}]->(n)");

        Map.of("communities.stats", "modularity", "fiedler.stats", "eigenvalue")
                .forEach((procedure, column) -> assertThat(db.call(procedure, map("maintained", "s"))
                                .get(column)
                                .asDouble())
                        .isCloseTo(db.call(procedure, config()).get(column).asDouble(), within(1e-9)));
        assertThat(db.call("sparsify.stats", map("maintained", "s", "topK", 2))
                        .get("edgeCount")
                        .asLong())
                .isEqualTo(92);
        assertThat(db.error("fiedler.stats", map("maintained", "s", "full", false)))
                .contains("`sparsify: false`", "Remove `full`");
        assertThat(db.run("CALL spectral.maintain.rebuild('s')")
                        .get(0)
                        .get("rebuilds")
                        .asLong())
                .isOne();
        assertThat(db.run("CALL spectral.maintain.audit('s')")
                        .get(0)
                        .get("exact")
                        .asBoolean())
                .isTrue();
        db.dropSparsifiers();
        assertThat(db.offHeapBytes()).isZero();
    }

    @Test
    void theKeysOfASparsifierAreRefused() {
        db.store(Graphs.complete(3));
        map("epsilon", 0.5, "certify", true, "writeRelationshipType", "H", "method", "sketch", "signed", true)
                .forEach((key, value) -> assertThat(db.errorOf(
                                "CALL spectral.maintain.start('s', $keys)",
                                "keys",
                                config("sparsify", false, key, value)))
                        .contains("`" + key + "`", "`sparsify: false`"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"resistance", "sketch", "bundle"})
    void theWriteBackGoesRoundALockedNodeAndComesBackToIt(String method) {
        db.store(NamedGraphs.path(40));
        Maintained maintained = Maintained.start(db, "method", method);
        String written = "MATCH ({i: $i})-[r:H]-(b) WHERE b.i = $i + 1 RETURN toInteger(round(log10(r.weight)))";
        try (Session session = db.session();
                Transaction open = session.beginTransaction()) {
            // The worker cannot show this commit before the lock is taken, and then has to write at the locked node
            // first.
            synchronized (db.part(Maintenance.class).source("s")) {
                db.run("MATCH (a {i: 2})-[r:G]->() SET r.w = 100");
                open.run("MATCH (n:N {i: 2}) SET n.stock = 1").consume();
            }
            db.run("MATCH (a {i: 30})-[r:G]->() SET r.w = 100");
            TestDatabase.waitUntil(() ->
                    db.run(written, "i", 30).stream().anyMatch(row -> row.get(0).asInt() == 2));
            assertThat(db.number(written, "i", 2)).isZero();
            assertThat(db.errorOf("CALL spectral.maintain.await('s', 0.5)")).contains("Timed out");
        }
        maintained.assertFollowsWithoutRebuild();
    }

    @Test
    void aCallSeesTheCommitBeforeItWithNoAwait() {
        db.store(Graphs.complete(30));
        start("method", "resistance", "writeRelationshipType", "H");
        // By id, since Neo4j may ask for a retry of a walk through relationships that another transaction is changing.
        long tie = db.number("MATCH ({i: 0})-[r:G]->({i: 1}) RETURN id(r)");
        for (int weight = 2; weight < 100; weight++) {
            db.run("MATCH ()-[r]->() WHERE id(r) = $tie SET r.w = $w", "tie", tie, "w", weight);
            assertThat(db.run(TIES).get(0).values())
                    .extracting(value -> value.asDouble())
                    .containsExactly((double) weight, 0.0);
        }
    }

    @Test
    void callsWaitTheirTurnForTheHeapAndCanBeTerminatedMeanwhile() {
        db.store(Graphs.complete(30));
        start("sparsify", false);
        CompletableFuture<List<Record>> waiting;
        try (HeapAllowance.Claim other = db.part(Plugin.class).heap().claim()) {
            other.raiseInTurnTo(other.room() - 100, () -> {});
            CompletableFuture<String> terminated = Threads.supply(() -> db.errorOf(TIES + " // first"));
            waiting = Threads.supply(() -> db.run(TIES));
            TestDatabase.waitUntil(() -> db.run("CALL spectral.listProgress()").size() == 2);
            db.run(
                    "SHOW TRANSACTIONS YIELD transactionId AS id, currentQuery WHERE currentQuery ENDS WITH 'first' TERMINATE TRANSACTIONS id YIELD message RETURN message");
            assertThat(terminated.join()).contains("terminated");
            assertThat(waiting).isNotDone();
        }
        assertThat(waiting.join()).hasSize(1);
    }

    private Record start(Object... entries) {
        return db.run("CALL spectral.maintain.start('s', $keys)", "keys", config(entries))
                .get(0);
    }
}
