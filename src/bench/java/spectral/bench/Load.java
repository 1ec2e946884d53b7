package spectral.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import spectral.memory.Bytes;
import spectral.server.ExtraPlugin;
import spectral.server.Neo4jServer;
import spectral.server.Project;
import spectral.server.ServerSpec;

/**
 * Eight writers on ego-facebook, whose small and large nodes Neo4j locks differently: many minutes with a written sparsifier,
 * then a minute of each control, in the same warm server. A commit that fails by anything but a deadlock ends the run.
 */
final class Load {
    static final int WRITERS = 8;
    private static final int UPDATES_PER_COMMIT = 10;
    private static final int SLICES_PER_MINUTE = 12;
    static final String START = """
            CALL spectral.maintain.start('load', {
              relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight', writeRelationshipType: 'SPARSE',
              replace: true, randomSeed: 1
            })""";
    private static final String START_UNWRITTEN = """
            CALL spectral.maintain.start('load', {relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight', randomSeed: 1})""";
    private static final String DROP = "CALL spectral.maintain.drop('load')";

    private final Report report = new Report(
            "Eight writers",
            "Period | Commits a second | Deadlocks per 1,000 commits | Live heap | Off-heap | Longest lag");
    private final Session session;
    private final CommitRate writers;

    private Load(Session session, Driver driver) {
        this.session = session;
        writers = new CommitRate(driver, Updates.forWriters(driver, WRITERS), UPDATES_PER_COMMIT);
    }

    static Report measure(BenchOptions options) throws IOException {
        ServerSpec spec = options.smallServer().withPlugins(Project.jar(), ExtraPlugin.of(BenchProcedures.class));
        try (Neo4jServer server = StoredGraph.serveFresh("load", Workbench.list(options.data(), "ego-facebook"), spec);
                Session session = server.driver().session()) {
            Load load = new Load(session, server.driver());
            load.writers.perSecond(WRITERS, Duration.ofMinutes(2));
            session.run(START).consume();
            for (int minute = 1; minute <= options.minutes(); minute++) {
                load.minute("minute " + minute);
            }
            load.report.note("After the writers it caught up %s.", catchUp(session));
            session.run(DROP).consume();
            load.minute("no sparsifier");

            session.run(START_UNWRITTEN).consume();
            load.minute("a sparsifier that is not written");
            return load.report;
        }
    }

    private void minute(String period) {
        Duration slice = Duration.ofMinutes(1).dividedBy(SLICES_PER_MINUTE);
        System.err.println("Writing: " + period + ", after " + writers.deadlocks() + " deadlocks.");
        long deadlocksBefore = writers.deadlocks();
        double rate = 0;
        long offHeap = 0;
        long lag = 0;
        for (int done = 0; done < SLICES_PER_MINUTE; done++) {
            rate += writers.perSecond(WRITERS, slice) / SLICES_PER_MINUTE;
            lag = Math.max(
                    lag, number("CALL spectral.maintain.list() YIELD lagMillis RETURN coalesce(max(lagMillis), 0)"));
            offHeap = Math.max(offHeap, number("CALL spectral.info() YIELD offHeapBytes"));
        }
        report.row(
                period,
                "%,.0f | %.2f | %s | %s | %,d ms",
                rate,
                1000 * (writers.deadlocks() - deadlocksBefore) / (60 * rate),
                Bytes.format(number("CALL bench.liveHeap()")),
                Bytes.format(offHeap),
                lag);
    }

    private static String catchUp(Session session) {
        long start = System.nanoTime();
        long rebuilds = session.run("CALL spectral.maintain.await('load')")
                .single()
                .get("rebuilds")
                .asLong();
        double seconds = (System.nanoTime() - start) / 1e9;
        Record audit = session.run("CALL spectral.maintain.audit('load')").single();
        return String.format(
                Locale.ROOT,
                "in %.1f s, with %d rebuilds: %s, ε = %.2f",
                seconds,
                rebuilds,
                audit.get("exact").asBoolean() ? "exact" : "NOT EXACT",
                audit.get("epsilon").asDouble());
    }

    private long number(String query) {
        return session.run(query).single().get(0).asLong();
    }
}
