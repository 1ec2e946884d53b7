package spectral.bench;

import java.io.IOException;
import java.time.Duration;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import spectral.memory.Bytes;
import spectral.server.Neo4jServer;

/**
 * Eight writers on ego-facebook, whose small and large nodes Neo4j locks differently: a minute without a sparsifier, many
 * with one, one huge transaction, and a minute without. A commit that fails by anything but a deadlock ends the run.
 */
final class Load {
    private static final int WRITERS = 8;
    private static final int UPDATES_PER_COMMIT = 10;
    private static final int SLICES_PER_MINUTE = 12;
    private static final String START = """
            CALL spectral.maintain.start('load', {
              relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight', writeRelationshipType: 'SPARSE', randomSeed: 1
            })""";
    private static final String HUGE = """
            MATCH (n:Node) WITH collect(n) AS nodes
            UNWIND range(1, 1000000) AS k
            WITH nodes[k % size(nodes)] AS a, nodes[(k + 1 + k / size(nodes) * 13) % size(nodes)] AS b
            CREATE (a)-[:EDGE {weight: 1.0}]->(b)""";
    private static final String HEAP = """
            CALL dbms.queryJmx('java.lang:type=MemoryPool,name=G1 Old Gen') YIELD attributes
            RETURN attributes.Usage.value.properties.used""";

    private final Report report = new Report(
            "Eight writers",
            "Period | Commits a second | Deadlocks per 1,000 commits | Old heap | Off-heap | Longest lag");
    private final Session session;
    private final CommitRate writers;

    private Load(Session session, Driver driver) {
        this.session = session;
        writers = new CommitRate(driver, Updates.forWriters(driver, WRITERS), UPDATES_PER_COMMIT);
    }

    static Report measure(BenchOptions options) throws IOException {
        try (Neo4jServer server = StoredGraph.serveFresh(
                        "load", Workbench.list(options.data(), "ego-facebook"), options.smallServer());
                Session session = server.driver().session()) {
            Load load = new Load(session, server.driver());
            load.writers.perSecond(WRITERS, Duration.ofSeconds(20));
            load.minute("no sparsifier");
            session.run(START).consume();
            for (int minute = 1; minute <= options.minutes(); minute++) {
                load.minute("minute " + minute);
            }
            load.catchUp("Caught up after the writers");
            session.run("CALL spectral.maintain.drop('load')").consume();
            load.minute("dropped");
            session.run(START).consume();
            session.run(HUGE).consume();
            load.catchUp("Caught up after one commit of 1,000,000");
            return load.report;
        }
    }

    /** The heap is the least in the minute, which comes nearest to what is alive. */
    private void minute(String period) {
        Duration slice = Duration.ofMinutes(1).dividedBy(SLICES_PER_MINUTE);
        long deadlocksBefore = deadlocks();
        double rate = 0;
        long heap = Long.MAX_VALUE;
        long offHeap = 0;
        long lag = 0;
        for (int done = 0; done < SLICES_PER_MINUTE; done++) {
            rate += writers.perSecond(WRITERS, slice) / SLICES_PER_MINUTE;
            lag = Math.max(
                    lag, number("CALL spectral.maintain.list() YIELD lagMillis RETURN coalesce(max(lagMillis), 0)"));
            offHeap = Math.max(offHeap, number("CALL spectral.info() YIELD offHeapBytes"));
            heap = Math.min(heap, number(HEAP));
        }
        report.row(
                period,
                "%,.0f | %.2f | %s | %s | %,d ms",
                rate,
                1000 * (deadlocks() - deadlocksBefore) / (60 * rate),
                Bytes.format(heap),
                Bytes.format(offHeap),
                lag);
    }

    private void catchUp(String event) {
        long start = System.nanoTime();
        long rebuilds = number("CALL spectral.maintain.await('load') YIELD rebuilds");
        double seconds = (System.nanoTime() - start) / 1e9;
        Record audit = session.run("CALL spectral.maintain.audit('load')").single();
        report.note(
                "%s in %.1f s, with %d rebuilds: %s, ε = %.2f.",
                event,
                seconds,
                rebuilds,
                audit.get("exact").asBoolean() ? "exact" : "NOT EXACT",
                audit.get("epsilon").asDouble());
    }

    private long deadlocks() {
        return writers.streams().stream().mapToLong(Updates::deadlocks).sum();
    }

    private long number(String query) {
        return session.run(query).single().get(0).asLong();
    }
}
