package spectral.bench;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.exceptions.TransientException;

/**
 * One writer's seeded stream of updates to a stored graph: a third each of deletions, new weights and creations. What
 * is deleted comes back a hundred deletions later, and a new weight is a half to twice the first, so the graph keeps
 * its character however long the stream runs.
 */
final class Updates {
    private static final int ABSENT = 100;
    private static final String SAMPLE = """
            MATCH (a)-[r:EDGE]->(b) WHERE (toInteger(a.id) * 31 + toInteger(b.id)) % 17 = 0
            RETURN elementId(r), elementId(a), elementId(b), r.weight ORDER BY a.id, b.id""";
    private static final String COMMIT = """
            CALL () { UNWIND $deleted AS id MATCH ()-[r]->() WHERE elementId(r) = id DELETE r }
            CALL () { UNWIND $weights AS row MATCH ()-[r]->() WHERE elementId(r) = row[0] SET r.weight = row[1] }
            UNWIND $created AS row
            MATCH (a) WHERE elementId(a) = row[0]
            MATCH (b) WHERE elementId(b) = row[1]
            CREATE (a)-[r:EDGE {weight: row[2]}]->(b)
            RETURN elementId(r), row[0], row[1], row[2]""";

    private record Edge(String id, String source, String target, double weight) {
        static Edge of(Record row) {
            return new Edge(
                    row.get(0).asString(),
                    row.get(1).asString(),
                    row.get(2).asString(),
                    row.get(3).asDouble());
        }
    }

    private final List<Edge> present;
    private final Deque<Edge> absent = new ArrayDeque<>();
    private final Random random;
    private int turn;
    private long deadlocks;

    private Updates(List<Edge> present, long seed) {
        this.present = new ArrayList<>(present);
        this.random = new Random(seed);
    }

    /** Streams over separate shares of a seventeenth of the relationships, which touches every node. */
    static List<Updates> forWriters(Driver driver, int writers) {
        try (Session session = driver.session()) {
            List<Edge> sample = new ArrayList<>(session.run(SAMPLE).list(Edge::of));
            Collections.shuffle(sample, new Random(0));
            int share = sample.size() / writers;
            return IntStream.range(0, writers)
                    .mapToObj(writer -> new Updates(sample.subList(writer * share, (writer + 1) * share), writer))
                    .toList();
        }
    }

    long deadlocks() {
        return deadlocks;
    }

    /** Commits so many updates in one transaction. */
    void commit(Session session, int count) {
        List<String> deleted = new ArrayList<>();
        List<List<Object>> weights = new ArrayList<>();
        List<List<Object>> created = new ArrayList<>();
        List<Edge> reweighted = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            turn = (turn + 1) % 3;
            if (turn == 0 && absent.size() > ABSENT) {
                Edge edge = absent.remove();
                created.add(List.of(edge.source(), edge.target(), edge.weight()));
            } else if (turn == 1) {
                Edge edge = take();
                reweighted.add(edge);
                weights.add(List.of(edge.id(), edge.weight() * Math.pow(2, random.nextDouble(-1, 1))));
            } else {
                Edge edge = take();
                absent.add(edge);
                deleted.add(edge.id());
            }
        }
        present.addAll(reweighted);
        run(session, COMMIT, Map.of("deleted", deleted, "weights", weights, "created", created), () -> deadlocks++)
                .forEach(row -> present.add(Edge.of(row)));
    }

    /** Tries again at once after a deadlock. The driver's own retry would sleep for a second. */
    static List<Record> run(Session session, String query, Map<String, Object> parameters, Runnable onDeadlock) {
        while (true) {
            try {
                return session.run(query, parameters).list();
            } catch (TransientException e) {
                if (!e.code().endsWith("DeadlockDetected")) {
                    throw e;
                }
                onDeadlock.run();
            }
        }
    }

    private Edge take() {
        Collections.swap(present, random.nextInt(present.size()), present.size() - 1);
        return present.remove(present.size() - 1);
    }
}
