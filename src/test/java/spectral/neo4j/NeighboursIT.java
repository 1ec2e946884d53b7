package spectral.neo4j;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spectral.server.ExtraPlugin;
import spectral.server.Project;
import spectral.server.TestServer;
import spectral.testing.Graphs;

/** Another plugin's listeners write inside users' commits, in a real server. */
@Tag("trial")
class NeighboursIT {
    private static TestServer db;

    @BeforeAll
    static void start() throws IOException {
        db = new TestServer(
                "neighbours-test", TestServer.small().withPlugins(Project.jar(), ExtraPlugin.of(Triggers.class)));
    }

    @AfterAll
    static void stop() {
        db.close();
    }

    @ParameterizedTest
    @MethodSource("spectral.neo4j.MaintainListenersTest#triggers")
    void aTriggersChangesAreFollowed(String position, String query) {
        db.run("MATCH (n) DETACH DELETE n");
        db.store(Graphs.random(30, 1, 1, 1));
        List<Maintained> both = List.of(
                Maintained.start(db, "nodeLabels", "N"),
                Maintained.startAs(db, "bundle", "B", "nodeLabels", "N", "method", "bundle"));
        try {
            MaintainListenersTest.assertTriggerIsFollowed(db, both, position, query);
        } finally {
            both.forEach(sparsifier -> sparsifier.call("drop"));
        }
    }
}
