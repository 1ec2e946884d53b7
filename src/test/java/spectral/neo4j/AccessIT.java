package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.waitUntil;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.Transaction;
import spectral.server.ServerSpec;
import spectral.server.TestServer;
import spectral.testing.BoltQueries;
import spectral.testing.Graphs;
import spectral.testing.Threads;

/** Who may do what, in a real server with authentication. GdsIT has the separation of GDS graphs. */
@Tag("trial")
class AccessIT {
    private static final ServerSpec SPEC = TestServer.small().withSetting(TestServer.AUTHENTICATION, "true");
    private static final List<String> WRITES = List.of(
            "sparsify.write({relationshipTypes: 'G', writeRelationshipType: 'NEW'})",
            "spanner.write({relationshipTypes: 'G', writeRelationshipType: 'NEW'})",
            "resistance.write({relationshipTypes: 'G', writeProperty: 'new'})",
            "solve.write({relationshipTypes: 'G', demandProperty: 'i', diagonalProperty: 'i', writeProperty: 'new'})",
            "fiedler.write({relationshipTypes: 'G', writeProperty: 'new'})",
            "embedding.write({relationshipTypes: 'G', embeddingDimension: 2, writeProperty: 'new'})",
            "partition.write({relationshipTypes: 'G', writeProperty: 'new'})",
            "refine.write({relationshipTypes: 'G', seedProperty: 'i', writeProperty: 'new'})",
            "communities.write({relationshipTypes: 'G', writeProperty: 'new'})",
            "propagate.write({relationshipTypes: 'G', seedProperty: 'i', writeProperty: 'new'})",
            "closeness.write({relationshipTypes: 'G', writeProperty: 'new'})",
            "related.write({relationshipTypes: 'G', each: 'NODE', writeRelationshipType: 'NEW'})",
            "recommend.write({relationshipTypes: 'G', cooccurrence: 'TARGET', each: 'GROUP', writeRelationshipType: 'NEW'})",
            "maintain.start('new', {relationshipTypes: 'G', writeRelationshipType: 'NEW'})",
            "maintain.rebuild('s')",
            "maintain.drop('s')");

    @Test
    void onlyACallerWhoMayWriteWritesAndDoesSoAsThemselves() {
        try (TestServer db = new TestServer("access-test", SPEC)) {
            db.store(Graphs.complete(40));
            Maintained sparsifier = Maintained.start(db);
            assertThat(
                            db.run(
                                    "SHOW PROCEDURES YIELD name, mode WHERE name STARTS WITH 'spectral.' AND mode <> 'READ' RETURN name"))
                    .extracting(row -> row.get(0).asString())
                    .containsExactlyInAnyOrderElementsOf(WRITES.stream()
                            .map(call -> "spectral." + call.substring(0, call.indexOf('(')))
                            .toList());

            BoltQueries anonymous = () -> db.process().driver().session();
            assertThat(anonymous.errorOf("CALL spectral.info()")).containsIgnoringCase("authentication");
            assertNothingIsWritten(
                    () -> db.driver()
                            .session(SessionConfig.builder()
                                    .withDefaultAccessMode(AccessMode.READ)
                                    .build()),
                    sparsifier);
            assertBatchesRunAsTheCaller(db);

            db.start(SPEC.withSetting("server.databases.default_to_read_only", "true"));
            assertNothingIsWritten(db, sparsifier);
        }
    }

    private static void assertNothingIsWritten(BoltQueries reader, Maintained sparsifier) {
        for (String call : WRITES) {
            assertThat(reader.errorOf("CALL spectral." + call)).as(call).containsPattern("(?i)read[- ](only|access)");
        }
        assertThat(reader.count("NEW")).isZero();
        assertThat(reader.number("MATCH (n)-[r]-() RETURN count(n.new) + count(r.new)"))
                .isZero();
        assertThat(reader.run("CALL spectral.maintain.list()")).hasSize(1);
        assertThat(reader.run("CALL spectral.sparsify.stream({relationshipTypes: 'G'})"))
                .isNotEmpty();
        sparsifier.assertFollowsWithoutRebuild();
    }

    /** A lock keeps the write's batch open, so that it can be seen beside the call. */
    private static void assertBatchesRunAsTheCaller(TestServer db) {
        try (Driver other = db.newUser("other")) {
            BoltQueries caller = other::session;
            CompletableFuture<List<Record>> call;
            try (Session session = db.session();
                    Transaction holder = session.beginTransaction()) {
                holder.run("MATCH (n {i: 0}) SET n.locked = true").consume();
                call = Threads.supply(
                        () -> caller.run("CALL spectral.fiedler.write({relationshipTypes: 'G', writeProperty: 'f'})"));
                waitUntil(() ->
                        db.number("SHOW TRANSACTIONS YIELD username WHERE username = 'other' RETURN count(*)") == 2);
                assertThat(caller.run("CALL spectral.listProgress()")).hasSize(1);
                assertThat(db.run("CALL spectral.listProgress()")).isEmpty();
            }
            assertThat(call.join().get(0).get("propertiesWritten").asLong()).isEqualTo(40);
        }
    }
}
