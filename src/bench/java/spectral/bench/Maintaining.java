package spectral.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import spectral.demo.EdgeList;
import spectral.server.Neo4jServer;
import spectral.server.ServerSpec;

/**
 * What a maintained, written sparsifier of the digits graph costs the users who write to it, how soon it shows their
 * commits, and how much it writes. Two servers, one without the plugin, take the same updates in turns, so that a slow
 * spell of the machine falls on both.
 */
final class Maintaining {
    private static final int WARM_UP_ROUNDS = 4;
    private static final int ROUNDS_PER_LOAD = 6;
    private static final String START = """
            CALL spectral.maintain.start('digits', {
              relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight',
              writeRelationshipType: 'SPARSE', epsilon: 0.5, randomSeed: 1
            })""";
    private static final String AWAIT = "CALL spectral.maintain.await('digits')";

    private final Report report = new Report("Maintaining a sparsifier of digits");
    private final BenchOptions options;
    private final Session session;
    private final CommitRate writers;

    private Maintaining(BenchOptions options, Session session, CommitRate writers) {
        this.options = options;
        this.session = session;
        this.writers = writers;
    }

    static Report measure(BenchOptions options) throws IOException {
        EdgeList digits = SimilarityGraphs.digits(options.data());
        ServerSpec spec = options.smallServer();
        try (Neo4jServer server = StoredGraph.serveFresh("digits", digits, spec);
                Session session = server.driver().session()) {
            Maintaining bench = new Maintaining(options, session, CommitRate.on(server.driver()));
            bench.start();
            try (Neo4jServer plain = StoredGraph.serveFresh("digits-plain", digits, spec.withPlugins())) {
                bench.commitRates(CommitRate.on(plain.driver()));
            }
            bench.writesPerUpdate();
            bench.delays();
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
                .row("Kept edges per node", "%.2f", start.max("keptCount") / nodes)
                .row("Off-heap bytes per node", "%,.0f", start.max("offHeapBytes") / nodes)
                .row(
                        "Commit rates",
                        "one update a commit; median of %d pairs of %d s",
                        options.runs(),
                        options.round().toSeconds());
    }

    private void commitRates(CommitRate plain) {
        Duration warmUp = options.round().multipliedBy(WARM_UP_ROUNDS);
        plain.perSecond(CommitRate.MOST_WRITERS, warmUp);
        maintainedRate(CommitRate.MOST_WRITERS, warmUp);
        for (int count : new int[] {1, CommitRate.MOST_WRITERS}) {
            Samples with = new Samples();
            Samples without = new Samples();
            Samples ratios = new Samples();
            for (int run = 0; run < options.runs(); run++) {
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
        return rate;
    }

    /** Measured with no probe or {@code await} running, since either may cause writes. */
    private void writesPerUpdate() {
        long before = awaited("relationshipsWritten");
        try (SteadyLoad load = load()) {
            SteadyLoad.sleepUntil(System.nanoTime() + loadLength().toNanos());
            long updates = load.finish();
            report.row(
                            "Steady load",
                            "%,d updates a second, %d a commit, for %d s a figure",
                            SteadyLoad.PER_SECOND,
                            SteadyLoad.PER_COMMIT,
                            loadLength().toSeconds())
                    .row(
                            "Sparsifier writes per update",
                            "%.3f over %,d updates",
                            (awaited("relationshipsWritten") - before) / (double) updates,
                            updates);
        }
    }

    private void delays() {
        underLoad("From commit until `await` returns", () -> Delays.ofAwait(session, AWAIT, loadLength()));
        underLoad("From commit until a new bridge is visible", () -> Delays.ofBridges(session, loadLength()));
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
        Record audit = session.run("CALL spectral.maintain.audit('digits')").single();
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

    private Duration loadLength() {
        return options.round().multipliedBy(ROUNDS_PER_LOAD);
    }

    private long awaited(String column) {
        return session.run(AWAIT).single().get(column).asLong();
    }
}
