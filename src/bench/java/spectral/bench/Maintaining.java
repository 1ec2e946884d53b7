package spectral.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import spectral.demo.EdgeList;
import spectral.server.ExtraPlugin;
import spectral.server.Neo4jServer;
import spectral.server.Project;
import spectral.server.ServerSpec;

/**
 * What a maintained, written sparsifier costs the users who write to it, how soon it shows their
 * commits, and how much it writes. Two servers, one without the plugin, take the same updates in turns, so that a slow
 * spell of the machine falls on both.
 */
final class Maintaining {
    private static final Duration WARM_UP = Duration.ofSeconds(20);
    private static final int TURNS = 10;
    private static final Duration LOAD = Duration.ofSeconds(18);
    private static final Duration LONGEST_LOAD = Duration.ofMinutes(8);
    private static final String START = """
            CALL spectral.maintain.start('bench', {
              relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight',
              writeRelationshipType: 'SPARSE', epsilon: 0.5, randomSeed: 1
            })""";
    private static final String AWAIT = "CALL spectral.maintain.await('bench')";

    private final Report report;
    private final BenchOptions options;
    private final Session session;
    private final CommitRate writers;

    private Maintaining(BenchOptions options, Session session, CommitRate writers) {
        report = new Report("Maintaining a sparsifier of digits");
        this.options = options;
        this.session = session;
        this.writers = writers;
    }

    static Report measure(BenchOptions options) throws IOException {
        EdgeList graph = Workbench.list(options.data(), "digits");
        ServerSpec spec = options.smallServer().withSetting("server.memory.pagecache.size", "1g");
        try (Neo4jServer server = StoredGraph.serveFresh(
                        "maintain", graph, spec.withPlugins(Project.jar(), ExtraPlugin.of(BenchProcedures.class)));
                Session session = server.driver().session()) {
            Maintaining bench = new Maintaining(options, session, CommitRate.on(server.driver()));
            bench.start();
            bench.writesPerUpdate("just after `start`");
            try (Neo4jServer plain = StoredGraph.serveFresh("maintain-plain", graph, spec.withPlugins())) {
                bench.commitRates(CommitRate.on(plain.driver()));
            }
            bench.writesPerUpdate("after those turns");
            bench.delays();
            bench.measuredAfterTheWriters();
            bench.audit();
            return bench.report;
        }
    }

    private void start() {
        Timings start = new Timings();
        start.run(session, START, Map.of());
        double nodes = start.max("nodeCount");
        report.row(
                        "Added JVM flags",
                        "`%s`",
                        String.join(" ", options.smallServer().jvmFlags()))
                .row("Graph", "%,.0f nodes, %,.0f relationships", nodes, start.max("relationshipCount"))
                .row("`spectral.maintain.start`, cold", "%,.0f ms", start.medianMillis())
                .row("Kept edges per node, and ε", "%.2f, %.3f", start.max("keptCount") / nodes, start.max("epsilon"))
                .row("Off-heap bytes per node", "%,.0f", start.max("offHeapBytes") / nodes)
                .row(
                        "Commit rates",
                        "one update a commit; median of %d pairs of %d s",
                        TURNS,
                        options.round().toSeconds());
    }

    private void commitRates(CommitRate plain) {

        plain.perSecond(CommitRate.MOST_WRITERS, WARM_UP);
        maintainedRate(CommitRate.MOST_WRITERS, WARM_UP);
        for (int count : new int[] {1, CommitRate.MOST_WRITERS}) {
            Samples with = new Samples();
            Samples without = new Samples();
            Samples ratios = new Samples();
            for (int run = 0; run < TURNS; run++) {
                // Each goes first in turn, as both still gain from the JIT compiler.
                double before = run % 2 == 0 ? plain.perSecond(count, options.round()) : 0;
                double maintained = maintainedRate(count, options.round());
                double baseline = run % 2 == 0 ? before : plain.perSecond(count, options.round());
                with.add(maintained);
                without.add(baseline);
                ratios.add(maintained / baseline);
            }
            report.row(
                    "Commits a second, " + count + (count == 1 ? " writer" : " writers"),
                    "%,.0f, against %,.0f without the plugin: ratio %.2f (%.2f to %.2f)",
                    with.median(),
                    without.median(),
                    ratios.median(),
                    ratios.quantile(0),
                    ratios.quantile(1));
        }
    }

    /** Lets the worker finish, so that it takes nothing from the other server's turn. */
    private double maintainedRate(int count, Duration length) {
        double rate = writers.perSecond(count, length);
        session.run(AWAIT).consume();
        // The pause may set off a measurement.
        SteadyLoad.sleepUntil(System.nanoTime() + Duration.ofMillis(1200).toNanos());
        while (session.run("CALL bench.backgroundThreads()").single().get(0).asLong() > 0) {
            SteadyLoad.sleepUntil(System.nanoTime() + Duration.ofMillis(200).toNanos());
        }
        return rate;
    }

    /** Measured with no probe or {@code await} running, since either may cause writes. */
    private void writesPerUpdate(String when) {
        long before = awaited("relationshipsWritten");
        long decodes = awaited("decodes");
        try (SteadyLoad load = load()) {
            SteadyLoad.sleepUntil(System.nanoTime() + LOAD.toNanos());
            long updates = load.finish();
            report.row(
                    "Sparsifier writes per update, " + when,
                    "%.3f over %,d updates, %d a commit, with %d redraws",
                    (awaited("relationshipsWritten") - before) / (double) updates,
                    updates,
                    SteadyLoad.PER_COMMIT,
                    awaited("decodes") - decodes);
        }
    }

    private void delays() {
        // Ages the sample, so that a decode falls due sooner.
        for (long left = awaited("relationshipCount") / 18; left > 0; left -= 500) {
            writers.streams().get(0).commit(session, 500);
        }
        Record before = session.run(AWAIT).single();
        long start = System.nanoTime();
        boolean[] passed = {false};
        underLoad("From commit until `await` returns", () -> {
            Samples delays = new Samples();
            do {
                Delays.ofAwait(session, AWAIT, LOAD, delays);
                passed[0] = hasDecodedAndMeasuredSince(before);
            } while (!passed[0] && System.nanoTime() - start < LONGEST_LOAD.toNanos());
            return delays;
        });
        report.row("A decode and a measurement passed meanwhile", "%s", passed[0] ? "yes" : "NO");
        underLoad("From commit until a new bridge is visible", () -> Delays.ofBridges(session, LOAD));
    }

    private boolean hasDecodedAndMeasuredSince(Record before) {
        Record now = session.run(AWAIT).single();
        return now.get("decodes").asLong() > before.get("decodes").asLong()
                && now.get("updatesSinceMeasured").asLong()
                        < now.get("updatesApplied").asLong()
                                - before.get("updatesApplied").asLong();
    }

    private void measuredAfterTheWriters() {
        long start = System.nanoTime();
        Record row = SteadyLoad.untilMeasured(session, AWAIT);
        report.row(
                "Measured after the last commit",
                "in %.1f s: ε = %.3f at %.2f edges per node",
                (System.nanoTime() - start) / 1e9,
                row.get("epsilon").asDouble(),
                row.get("keptCount").asDouble() / row.get("nodeCount").asDouble());
    }

    private void underLoad(String figure, Supplier<Samples> measure) {
        try (SteadyLoad load = load()) {
            Samples delays = measure.get();
            report.row(
                    figure,
                    "median %,.0f ms, 99th percentile %,.0f ms (%d samples, at %,.0f updates a second)",
                    delays.median(),
                    delays.quantile(0.99),
                    delays.count(),
                    load.finish() / load.secondsRun());
        }
    }

    private void audit() {
        long rebuilds = awaited("rebuilds");
        Record audit = session.run("CALL spectral.maintain.audit('bench')").single();
        report.row(
                "Audit at the end",
                "%s, epsilon %.3f, %d rebuilds",
                audit.get("exact").asBoolean() ? "exact" : "NOT EXACT",
                audit.get("epsilon").asDouble(),
                rebuilds);
    }

    private SteadyLoad load() {
        return new SteadyLoad(writers.driver(), writers.streams().get(0));
    }

    private long awaited(String column) {
        return session.run(AWAIT).single().get(column).asLong();
    }
}
