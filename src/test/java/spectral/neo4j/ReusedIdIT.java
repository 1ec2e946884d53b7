package spectral.neo4j;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import spectral.server.Debugger;
import spectral.server.TestServer;
import spectral.testing.Graphs;

/** A real server reuses a deleted node's id within seconds, here while the sparsifier's worker is halted. */
@Tag("trial")
@Timeout(600)
class ReusedIdIT {
    @Test
    void noCallTouchesTheCustomerThatTookAProductsId() throws Exception {
        try (TestServer db = new TestServer("reused-id", TestServer.small().withJvmFlags(Debugger.JVM_FLAG))) {
            Debugger debugger = new Debugger(db.process());
            for (List<String> kind : List.of(
                    List.of("cooccurrence", "SOURCE"), List.of("method", "resistance"), List.of("method", "sketch"))) {
                db.run("MATCH (n) DETACH DELETE n");
                db.store(Graphs.random(60, 0.5, 1, 1)
                        .add(0, 1, 1000)
                        .add(0, 59, 1000)
                        .add(1, 59, 1000));
                db.run("MATCH (n:N) WHERE n.i IN [2, 3] SET n.known = n.i");
                Maintained.start(db, kind.toArray());
                debugger.haltAt(
                        List.of(new Debugger.Place("spectral.neo4j.maintain.SparsifierLoop", "round", 1)),
                        () -> db.run("MATCH (a {i: 5}), (b {i: 59}) CREATE (a)-[:G {w: 1}]->(b)"));

                ReusedId reused = ReusedId.force(db, 0, 1, () -> {});
                reused.assertNotRelated(false);
                if (!kind.contains("sketch")) {
                    reused.assertNotRelated(true);
                }
                debugger.resume();
                reused.assertLeftAlone(false);
                if (!kind.contains("sketch")) {
                    reused.assertLeftAlone(true);
                }
                db.run("CALL spectral.maintain.drop('s')");
            }
        }
    }
}
