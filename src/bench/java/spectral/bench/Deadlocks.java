package spectral.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.neo4j.driver.Session;
import spectral.server.Neo4jServer;

/**
 * Users' deadlocks beside a written sparsifier, against those beside a busy thread: a writer that waits for a core holds
 * its locks longer, whoever has that core. The two take turns in one server, until the control has enough.
 */
final class Deadlocks {
    // Large commits deadlock often enough to count.
    private static final int UPDATES_PER_COMMIT = 30;
    private static final int ENOUGH = 200;
    private static final Duration TURN = Duration.ofSeconds(15);

    private final CommitRate writers;
    private double commits;
    private long deadlocks;

    private Deadlocks(CommitRate writers) {
        this.writers = writers;
    }

    static Report measure(BenchOptions options) throws IOException {
        try (Neo4jServer server = StoredGraph.serveFresh(
                        "load", Workbench.list(options.data(), "ego-facebook"), options.smallServer());
                Session session = server.driver().session()) {
            CommitRate writers = new CommitRate(
                    server.driver(), Updates.forWriters(server.driver(), Load.WRITERS), UPDATES_PER_COMMIT);
            Deadlocks maintained = new Deadlocks(writers);
            Deadlocks control = new Deadlocks(writers);
            for (int turn = 0; control.deadlocks < ENOUGH; turn++) {
                session.run(Load.START).consume();
                (turn == 0 ? new Deadlocks(writers) : maintained).write();
                session.run("CALL spectral.maintain.drop('load', {keepRelationships: true})")
                        .consume();
                (turn == 0 ? new Deadlocks(writers) : control).writeBesideABusyThread();
            }
            return new Report("Deadlocks", "Beside the writers | Commits | Deadlocks | Per 1,000 commits | Ratio")
                    .row(
                            "A written sparsifier",
                            "%,.0f | %d | %.2f | %.2f",
                            maintained.commits,
                            maintained.deadlocks,
                            maintained.rate(),
                            maintained.rate() / control.rate())
                    .row("A busy thread", "%,.0f | %d | %.2f | 1", control.commits, control.deadlocks, control.rate());
        }
    }

    private double rate() {
        return 1000 * deadlocks / commits;
    }

    private void write() {
        deadlocks -= writers.deadlocks();
        commits += writers.perSecond(Load.WRITERS, TURN) * TURN.toSeconds();
        deadlocks += writers.deadlocks();
    }

    private void writeBesideABusyThread() {
        AtomicBoolean done = new AtomicBoolean();
        new Thread(() -> {
                    while (!done.get()) {
                        Thread.onSpinWait();
                    }
                })
                .start();
        try {
            write();
        } finally {
            done.set(true);
        }
    }
}
