package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;
import spectral.testing.Graphs;

/** Scans, label changes and the worker's writes, all among other people's transactions. */
@Timeout(120)
class MaintainConcurrencyTest {
    // At a node of just 50 relationships, Neo4j makes any commit lock them all.
    private static final int DENSE = 56;

    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "0.2, 2"})
    @Tag("long")
    void startAndRebuildEndExactUnderWriters(double labelProbability, long seed) {
        String[] nodes = db.store(Graphs.random(200, 1, 1, seed));
        Maintained sparsifier;
        try (Writers writers = new Writers(db, nodes, labelProbability, seed)) {
            writers.awaitCommits(50);
            sparsifier = Maintained.start(db, "nodeLabels", "N");
            writers.awaitCommits(50);
        }
        long rebuilds = sparsifier.assertFollows().rebuilds();
        try (Writers writers = new Writers(db, nodes, labelProbability, seed + 10)) {
            writers.awaitCommits(50);
            sparsifier.call("rebuild");
            writers.awaitCommits(50);
        }
        assertThat(sparsifier.assertFollows().rebuilds()).isGreaterThan(rebuilds);
    }

    @Test
    void aTransactionOpenedBeforeStartAndCommittedAfterItCounts() {
        String[] nodes = db.store(Graphs.complete(30));
        Maintained sparsifier;
        try (Transaction transaction = db.embedded().beginTx()) {
            link(transaction.createNode(), transaction.createNode());
            sparsifier = Maintained.start(db);
            transaction.commit();
        }
        assertThat(sparsifier.assertFollows().count("nodeCount")).isEqualTo(nodes.length + 2);
    }

    /** Neo4j locks a dense node less strictly than a sparse one, so both are tried. */
    @ParameterizedTest
    @ValueSource(ints = {20, 80})
    @Tag("long")
    void labelsChangeWhileOthersWriteTheSameNodesRelationships(int nodeCount) {
        String[] nodes = db.store(Graphs.complete(nodeCount));
        Maintained sparsifier = Maintained.start(db, "nodeLabels", "N");
        for (int round = 0; round < 3; round++) {
            try (Writers writers = new Writers(db, nodes, 0.5, round)) {
                writers.awaitCommits(250);
            }
            sparsifier.assertFollows();
        }
    }

    @Test
    @Tag("long")
    void awaitReturnsWhileWritersGoOn() {
        String[] nodes = db.store(Graphs.complete(60));
        Maintained sparsifier = Maintained.start(db);
        try (Writers writers = new Writers(db, nodes, 0, 3)) {
            for (int leaves = 1; leaves <= 5; leaves++) {
                writers.awaitCommits(20);
                db.run("CREATE (:Leaf)-[:G {w: 1.0}]->()");
                sparsifier.await();
                assertThat(db.number("MATCH (:Leaf)-[r:H]-() RETURN count(r)")).isEqualTo(leaves);
            }
        }
        sparsifier.assertFollowsWithoutRebuild();
    }

    @Test
    void aUsersLocksHoldUpTheSparsifierButNoOtherUser() {
        db.store(Graphs.complete(DENSE));
        Maintained sparsifier = Maintained.start(db);
        try (Transaction holder = db.embedded().beginTx()) {
            lockTheSparsifier(holder);
            db.run("MATCH ()-[r:G]->() SET r.w = 10.0");
            assertThat(db.errorOf("CALL spectral.maintain.await('s', 1)")).containsPattern("['`]s['`]");
            assertThat(sparsifier.call("list").text("state")).isEqualTo("BEHIND");
            assertThat(sparsifier.call("list").count("lagMillis")).isPositive();
            db.run("MATCH (a)-[r:G]->() SET r.w = 100.0, a.touched = true");
        }
        sparsifier.assertFollowsWithoutRebuild();
        assertThat(sparsifier.call("list").row())
                .containsEntry("state", "CURRENT")
                .containsEntry("pendingUpdates", 0L)
                .containsEntry("lagMillis", 0L);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "await('s') | true",
                "await('s') | false",
                "rebuild('s') | true",
                "drop('s') | true",
                "start('t', {relationshipTypes: 'G', writeRelationshipType: 'T'}) | true"
            })
    void aCallThatWouldWaitOnItsOwnTransactionFails(String call, boolean withChanges) {
        db.store(Graphs.complete(DENSE));
        Maintained sparsifier = Maintained.start(db);
        try (Transaction own = db.embedded().beginTx()) {
            lockTheSparsifier(own);
            db.run("MATCH ()-[r:G]->() SET r.w = 10.0");
            if (withChanges) {
                own.execute("CREATE (:N)-[:G {w: 1.0}]->(:N)").close();
            }
            assertThatThrownBy(
                            () -> own.execute("CALL spectral.maintain." + call).resultAsString())
                    .hasMessageContaining("transaction")
                    .hasMessageFindingMatch("(?i)commit");
        }
        assertThat(db.run("CALL spectral.maintain.list(null)")).hasSize(1);
        sparsifier.assertFollowsWithoutRebuild();
    }

    private static void lockTheSparsifier(Transaction transaction) {
        transaction.findRelationships(RelationshipType.withName("H")).stream()
                .toList()
                .forEach(transaction::acquireWriteLock);
    }

    private static void link(Node source, Node target) {
        source.createRelationshipTo(target, Database.G).setProperty("w", 1.0);
    }
}
