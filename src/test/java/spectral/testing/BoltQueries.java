package spectral.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static spectral.testing.Queries.map;

import java.util.List;
import java.util.Map;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.exceptions.Neo4jException;

/** Cypher through the Java driver. */
public interface BoltQueries extends Queries {
    Session session();

    default List<Record> run(String query, Object... parameters) {
        try (Session session = session()) {
            return session.run(query, map(parameters)).list();
        }
    }

    @Override
    default List<Map<String, Object>> rows(String query, Object... parameters) {
        return run(query, parameters).stream().map(Record::asMap).toList();
    }

    default long number(String query, Object... parameters) {
        return run(query, parameters).get(0).get(0).asLong();
    }

    /** The message of a query that must fail. */
    default String errorOf(String query, Object... parameters) {
        Throwable thrown = catchThrowable(() -> run(query, parameters));
        assertThat(thrown).as(query).isInstanceOf(Neo4jException.class);
        return thrown.getMessage();
    }

    default long offHeapBytes() {
        return number("CALL spectral.info() YIELD offHeapBytes RETURN offHeapBytes");
    }

    default long count(String type) {
        return number("MATCH ()-[r]->() WHERE type(r) = $type RETURN count(r)", "type", type);
    }
}
