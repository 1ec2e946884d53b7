package spectral.spark.job;

import static org.neo4j.driver.Values.parameters;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Session;
import org.neo4j.driver.Value;
import spectral.graph.InputException;

/**
 * Makes edges between element ids the only content of a relationship type. Each is merged under the run's own mark, so a
 * task that is run again doubles nothing. At the end, what lacks the mark is deleted; after a failure, what has it.
 */
record Neo4jSink(Neo4jAddress address, String type, String property, String run) implements Serializable {
    private static final int BATCH = 5000;
    private static final String MERGE = """
            UNWIND $edges AS edge
            MATCH (a) WHERE elementId(a) = edge[0]
            MATCH (b) WHERE elementId(b) = edge[1]
            MERGE (a)-[r:$($type) {spectralRun: $run}]->(b)
            SET r[$property] = edge[2]
            RETURN count(*)""";
    private static final String DELETE = """
            MATCH ()-[r:$($type)]->() WHERE coalesce(r.spectralRun = $run, false) = $own
            CALL (r) { DELETE r } IN TRANSACTIONS OF 5000 ROWS""";

    Neo4jSink {
        if (property.equals("spectralRun")) {
            throw new InputException("--write-property is spectralRun, which the job sets itself. Choose another.");
        }
    }

    void requireEmpty() {
        if (!address.run("MATCH ()-[r:$($type)]->() RETURN 1 LIMIT 1", parameters("type", type))
                .isEmpty()) {
            throw new InputException("The relationship type `" + type
                    + "` already has relationships. Choose another --write-type, or give --replace to delete them.");
        }
    }

    void write(Dataset<Row> edges) {
        try {
            // More writers would only wait for each other's locks on the nodes.
            edges.javaRDD().coalesce(1).foreachPartition(this::writePart);
        } catch (Exception failure) {
            address.run(DELETE, parameters("type", type, "run", run, "own", true));
            throw failure;
        }
        address.run(DELETE, parameters("type", type, "run", run, "own", false));
    }

    void writePart(Iterator<Row> rows) {
        try (Driver driver = address.connect();
                Session session = address.open(driver)) {
            while (rows.hasNext()) {
                List<List<Object>> edges = new ArrayList<>();
                while (edges.size() < BATCH && rows.hasNext()) {
                    Row row = rows.next();
                    edges.add(List.of(row.get(0), row.get(1), row.get(2)));
                }
                Value batch = parameters("edges", edges, "type", type, "run", run, "property", property);
                if (session.executeWrite(transaction ->
                                transaction.run(MERGE, batch).single().get(0).asInt())
                        < edges.size()) {
                    throw new InputException(
                            "A node was deleted during the job, so the result is out of date and was not written. Run it again.");
                }
            }
        }
    }
}
