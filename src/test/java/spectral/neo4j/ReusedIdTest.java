package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.testing.Queries.map;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.internal.id.IdController;
import spectral.neo4j.maintain.Maintenance;
import spectral.testing.Graphs;
import spectral.testing.Queries;

@Timeout(240)
class ReusedIdTest {
    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sketch", "bundle", "resistance"})
    void aSparsifierThatLagsNeverNamesTheNodeThatTookAnId(String method) {
        db.store(Graphs.random(40, 0.5, 1, 1).add(0, 1, 1000));
        db.run("MATCH (n:N) WHERE n.i IN [2, 3] SET n.known = n.i");
        Maintained maintained = Maintained.startAs(db, "s", null, "method", method);
        Queries onThisThread = (query, parameters) -> db.embedded()
                .executeTransactionally(
                        query, map(parameters), result -> result.stream().toList());
        ReusedId reused;
        // The worker needs this monitor to show a change, and the calls get it since they run on this thread.
        synchronized (db.part(Maintenance.class).source("s")) {
            reused = ReusedId.force(onThisThread, 0, 1, db.part(IdController.class)::maintenance);
            reused.assertNotRelated(false);
        }
        reused.assertLeftAlone(false);

        db.run("MATCH (c), (n:N {i: 1}) WHERE id(c) = $id CREATE (c)-[:G {w: 1000}]->(n)", "id", reused.id());
        maintained.await();
        assertThat(db.number(
                        "CALL spectral.related.stream({maintained: 's', full: false, sourceNodes: $id, topK: 1}) YIELD nodeId RETURN nodeId",
                        "id",
                        reused.neighbour()))
                .as("the new node, once it has joined")
                .isEqualTo(reused.id());
    }
}
