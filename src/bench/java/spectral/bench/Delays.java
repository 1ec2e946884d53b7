package spectral.bench;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;

/** Two measures of the milliseconds from a commit until the written sparsifier shows it. */
final class Delays {
    private static final long INTERVAL = Duration.ofMillis(100).toNanos();
    private static final long POLL = Duration.ofMillis(5).toNanos();
    private static final long PATIENCE = Duration.ofMinutes(1).toNanos();
    private static final String HANG = """
            MATCH (a) WHERE elementId(a) = $host CREATE (a)-[:EDGE {weight: 1.0}]->(b:Probe) RETURN elementId(b)""";
    private static final String ARRIVED = """
            UNWIND $probes AS id MATCH (b) WHERE elementId(b) = id AND EXISTS { (b)-[:SPARSE]-() } RETURN id""";

    private Delays() {}

    /**
     * Hangs a new node on the graph ten times a second, and polls for its bridge, which any sparsifier must keep.
     * Probes do not wait for each other, so a stall counts against every probe that falls in it.
     */
    static Samples ofBridges(Session session, Duration length) {
        List<String> hosts = session.run("MATCH (a:Node) RETURN elementId(a)")
                .list(row -> row.get(0).asString());
        Samples delays = new Samples();
        Map<String, Long> waiting = new HashMap<>();
        long due = System.nanoTime();
        long end = due + length.toNanos();
        for (int probes = 0; due < end || !waiting.isEmpty(); ) {
            if (due < end && due <= System.nanoTime()) {
                Record probe = Updates.run(session, HANG, Map.of("host", hosts.get(probes++ % hosts.size())), () -> {})
                        .get(0);
                waiting.put(probe.get(0).asString(), System.nanoTime());
                due += INTERVAL;
            }
            if (!waiting.isEmpty()) {
                for (Record row :
                        Updates.run(session, ARRIVED, Map.of("probes", List.copyOf(waiting.keySet())), () -> {})) {
                    long committed =
                            Objects.requireNonNull(waiting.remove(row.get(0).asString()));
                    delays.add((System.nanoTime() - committed) / 1e6);
                }
            }
            if (System.nanoTime() > end + PATIENCE) {
                throw new IllegalStateException(waiting.size() + " bridges never reached the sparsifier.");
            }
            SteadyLoad.sleepUntil(System.nanoTime() + POLL);
        }
        return delays;
    }

    /**
     * Calls {@code await} ten times a second, which covers every kind of update. A call that a slow one delays is timed
     * from when it was due.
     */
    static void ofAwait(Session session, String await, Duration length, Samples delays) {
        long due = System.nanoTime();
        long end = due + length.toNanos();
        while (due < end) {
            SteadyLoad.sleepUntil(due);
            long called = System.nanoTime();
            session.run(await).consume();
            // One call answers for all that were due when it began.
            for (long returned = System.nanoTime(); due <= called && due < end; due += INTERVAL) {
                delays.add((returned - due) / 1e6);
            }
        }
    }
}
