package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static spectral.testing.Queries.map;

import java.util.List;
import java.util.Map;
import org.neo4j.driver.Record;
import org.neo4j.driver.exceptions.Neo4jException;

/** A real server with the built jar and OpenGDS. It has authentication, since GDS keeps a catalog for each user. */
final class GdsServer extends TestServer {
    GdsServer(String name) {
        super(name, small().withGds().withSetting(AUTHENTICATION, "true"));
    }

    void empty() {
        run("CALL gds.graph.list() YIELD graphName AS name CALL gds.graph.drop(name) YIELD graphName RETURN graphName");
        run("MATCH (n) DETACH DELETE n");
    }

    /** Calls a procedure on the GDS graph 'g', with further keys and values. */
    List<Record> results(String procedure, Object... entries) {
        Map<String, Object> config = map("graphName", "g", "randomSeed", 1);
        config.putAll(map(entries));
        return run("CALL spectral." + procedure + "($config)", "config", config);
    }

    Record call(String procedure, Object... entries) {
        return results(procedure, entries).get(0);
    }

    /** The message of a call that must fail. */
    String error(String procedure, Object... entries) {
        Throwable thrown = catchThrowable(() -> results(procedure, entries));
        assertThat(thrown).isInstanceOf(Neo4jException.class).hasMessageContaining("InputException");
        return thrown.getMessage();
    }

    /** Projects what {@link #store} stored as the GDS graph 'g'. */
    void project(String orientation) {
        run(
                "CALL gds.graph.project('g', {N: {properties: 'i'}}, {G: {orientation: $orientation, properties: 'w'}})",
                "orientation",
                orientation);
    }
}
