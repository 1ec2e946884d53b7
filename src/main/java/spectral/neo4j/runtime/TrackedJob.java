package spectral.neo4j.runtime;

import java.time.Duration;
import java.util.UUID;
import spectral.graph.Progress;

/** The progress of one job: listed while it is open, and logged once it has run for a second. */
public final class TrackedJob implements Progress, AutoCloseable {
    private static final long NANOS_BETWEEN_LOGS = Duration.ofSeconds(1).toNanos();

    private final Plugin plugin;
    private final Origin origin;
    private final boolean logged;
    private final Runnable cancellationCheck;
    private final String id = UUID.randomUUID().toString();
    private final long startNanos = System.nanoTime();
    private long lastLogNanos = startNanos;
    private int lastLoggedPercent = -1;
    private String stage = "starting";
    private double fractionDone;

    /** What is running, where, and for whom. */
    public record Origin(String task, String database, String user) {}

    public TrackedJob(Plugin plugin, Origin origin, boolean logged, Runnable cancellationCheck) {
        this.plugin = plugin;
        this.origin = origin;
        this.logged = logged;
        this.cancellationCheck = cancellationCheck;
        plugin.jobs().add(this);
    }

    public String id() {
        return id;
    }

    public Origin origin() {
        return origin;
    }

    public synchronized String stage() {
        return stage;
    }

    public synchronized int percentDone() {
        return (int) (100 * fractionDone);
    }

    public Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - startNanos);
    }

    @Override
    public synchronized void report(String newStage, double fraction) {
        stage = newStage;
        fractionDone = Math.max(fractionDone, fraction);
        long now = System.nanoTime();
        long pause = percentDone() > lastLoggedPercent ? NANOS_BETWEEN_LOGS : 5 * NANOS_BETWEEN_LOGS;
        if (logged && now - lastLogNanos >= pause) {
            lastLogNanos = now;
            lastLoggedPercent = percentDone();
            plugin.log().info("%s [%s] %d%%: %s", origin.task(), id, percentDone(), stage);
        }
    }

    @Override
    public void stopIfCancelled() {
        cancellationCheck.run();
    }

    @Override
    public synchronized void close() {
        plugin.jobs().remove(this);
        if (lastLoggedPercent >= 0) {
            plugin.log()
                    .info(
                            "%s [%s] ended after %d ms",
                            origin.task(), id, elapsed().toMillis());
            lastLoggedPercent = -1;
        }
    }
}
