package spectral.spark.job;

import static org.neo4j.driver.Values.parameters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Session;
import org.neo4j.driver.TransactionContext;
import org.neo4j.driver.Value;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.graph.InputException;

/**
 * Makes edges between element ids the only content of a relationship type. The driver writes them, in transactions that
 * are retried, under the run's own mark. At the end, what lacks the mark is deleted; after a failure, what has it.
 *
 * <p>Neo4j reuses the ids of deleted nodes, unless an {@link IdHold} is open. With a key property, a node's name is its element id, a space and its key, and both must match.
 *
 * <p>Before Neo4j 2025.08 a type that comes as a parameter is found only by reading all relationships. So the type is
 * searched only when something is to be deleted, and then once.
 */
record Neo4jSink(
        Neo4jAddress address,
        String type,
        String property,
        @Nullable String keyProperty,
        String run) {
    private static final int BATCH = 5000;

    private static final String ENDS = """
            UNWIND $edges AS edge
            WITH edge, [name IN edge[0..2] | split(name, ' ')[0]] AS ids
            MATCH (a) WHERE elementId(a) = ids[0]
            MATCH (b) WHERE elementId(b) = ids[1]
            WITH edge, a, b
            WHERE $key IS NULL
              OR [n IN [a, b] | elementId(n) + ' ' + toStringOrNull(n[$key])] = edge[0..2]
            """;
    private static final String LINK = """
            (a)-[r:$($type) {spectralRun: $run}]->(b)
            SET r[$property] = edge[2]
            RETURN count(*)""";
    private static final String FIND = """
            MATCH ()-[r:$($type)]->() WHERE coalesce(r.spectralRun = $run, false) = $own RETURN id(r)""";
    private static final String DELETE = """
            UNWIND $ids AS id
            MATCH ()-[r]->() WHERE id(r) = id AND type(r) = $type AND coalesce(r.spectralRun = $run, false) = $own
            DELETE r""";

    Neo4jSink {
        if (property.equals("spectralRun")) {
            throw new InputException("--write-property is spectralRun, which the job sets itself. Choose another.");
        }
    }

    void requireEmpty() {
        if (address.hasRelationships(type, AccessMode.WRITE)) {
            throw new InputException("The relationship type `" + type
                    + "` already has relationships. Choose another --write-type, or give --replace to delete them.");
        }
    }

    /** {@code idCheck} runs in each transaction once its nodes are matched, and throws if their ids may have been reused. */
    void write(Dataset<Row> edges, Runnable idCheck) {
        boolean replaces = address.hasRelationships(type, AccessMode.WRITE);
        try (Driver driver = address.connect();
                Session session = address.open(driver, AccessMode.WRITE)) {
            try {
                // One partition at a time. More writers would only wait for each other's locks on the nodes.
                create(session, edges.javaRDD().toLocalIterator(), idCheck);
            } catch (Exception failure) {
                delete(session, true, "The write failed (" + failure.getMessage() + "), and part of it remains");
                throw failure;
            }
            if (replaces) {
                delete(session, false, "The result is written, but old relationships remain beside it");
            }
        }
    }

    /** A transaction that is tried again may have committed unheard, and then merges. Returns how many found their ends. */
    int link(TransactionContext transaction, List<List<Object>> edges, boolean again) {
        Value batch = parameters("edges", edges, "type", type, "run", run, "property", property, "key", keyProperty);
        return transaction
                .run(ENDS + (again ? "MERGE " : "CREATE ") + LINK, batch)
                .single()
                .get(0)
                .asInt();
    }

    private void create(Session session, Iterator<Row> rows, Runnable idCheck) {
        while (rows.hasNext()) {
            List<List<Object>> edges = new ArrayList<>();
            while (edges.size() < BATCH && rows.hasNext()) {
                Row row = rows.next();
                edges.add(List.of(row.get(0), row.get(1), row.get(2)));
            }
            AtomicBoolean tried = new AtomicBoolean();
            int linked = session.executeWrite(transaction -> {
                int count = link(transaction, edges, tried.getAndSet(true));
                idCheck.run();
                return count;
            });
            if (linked < edges.size()) {
                throw new InputException(
                        "A node was deleted, or its key changed, during the job, so the result is out of date and was not written. Run it again.");
            }
        }
    }

    private void delete(Session session, boolean own, String ifItFails) {
        try {
            findAndDelete(session, own);
        } catch (Neo4jException failure) {
            throw new InputException(ifItFails + " in the type `" + type + "`: " + failure.getMessage()
                    + " Run the job again with --replace.");
        }
    }

    private void findAndDelete(Session session, boolean own) {
        long[] ids = session.executeWrite(
                transaction -> transaction.run(FIND, parameters("type", type, "run", run, "own", own)).stream()
                        .mapToLong(row -> row.get(0).asLong())
                        .toArray());
        for (int from = 0; from < ids.length; from += BATCH) {
            long[] some = Arrays.copyOfRange(ids, from, Math.min(ids.length, from + BATCH));
            Value batch = parameters("ids", some, "type", type, "run", run, "own", own);
            session.executeWriteWithoutResult(
                    transaction -> transaction.run(DELETE, batch).consume());
        }
    }
}
