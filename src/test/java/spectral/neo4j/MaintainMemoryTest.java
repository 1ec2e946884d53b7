package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.waitUntil;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import spectral.neo4j.Maintained.Status;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

/** A maintained sparsifier's memory grows with the nodes, hardly with the edges, and is all given back. */
@Timeout(120)
class MaintainMemoryTest {
    private static final long BYTES_PER_NODE = 8000;

    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @Test
    @Tag("slow")
    @Timeout(900)
    void aCompleteGraphOf2000NodesHolds8KilobytesPerNodeInAll() {
        db.store(Graphs.complete(2000));
        assertThat(Maintained.start(db).assertFollows().count("offHeapBytes")).isBetween(1L, 2000 * BYTES_PER_NODE);
    }

    @Test
    @Tag("long")
    void aCompleteGraphOf600NodesAdds8KilobytesPerNode() {
        long fixed = bytesWhenEmpty();
        db.store(Graphs.complete(300));
        long ofHalf = Maintained.start(db).await().count("offHeapBytes") - fixed;
        db.empty();
        db.store(Graphs.complete(600));
        // Holding the edges would take four times as much.
        assertThat(Maintained.start(db).assertFollows().count("offHeapBytes") - fixed)
                .isBetween(1L, Math.min(3 * ofHalf, 600 * BYTES_PER_NODE));
    }

    /** Eight million relationships take long to delete, so they get a database of their own. */
    @Test
    @Tag("slow")
    @Timeout(900)
    void goingFromDegree500To4000AtMostDoublesTheBytes() {
        long fixed = bytesWhenEmpty();
        try (TestDatabase large = new TestDatabase(1L << 30)) {
            String[] nodes = large.store(new TestGraph(4001));
            long[] bytes = new long[2];
            int step = 1;
            for (int round = 0; round < 2; round++) {
                int degree = round == 0 ? 500 : 4000;
                for (; step <= degree / 2; step++) {
                    large.join(nodes, ring(nodes.length, step), Database.BATCH);
                }
                Maintained sparsifier = Maintained.startAs(large, "s", null);
                Status status = sparsifier.await();
                assertThat(status.count("relationshipCount")).isEqualTo(4001L * degree / 2);
                bytes[round] = status.count("offHeapBytes") - fixed;
                sparsifier.call("drop");
            }
            assertThat(bytes[1]).isBetween(1L, 2 * bytes[0]);
        }
    }

    @Test
    @Tag("long")
    void dropFreesMemoryAndThreadsEvenUnderWriters() {
        String[] nodes = db.store(Graphs.complete(60));
        Set<Thread> before = pluginThreads();
        try (Writers writers = new Writers(db, nodes, 0, 1)) {
            for (int round = 0; round < 3; round++) {
                Maintained sparsifier = Maintained.start(db);
                writers.awaitCommits(50);
                assertThat(db.offHeapBytes()).isPositive();
                assertThat(before.containsAll(pluginThreads())).isFalse();
                sparsifier.call("drop");
                writers.awaitCommits(20);
                assertThat(db.offHeapBytes()).isZero();
                assertThat(db.count("H")).isZero();
                waitUntil(() -> before.containsAll(pluginThreads()));
            }
        }
        assertThat(db.run("CALL spectral.listProgress()")).isEmpty();
    }

    @Test
    void theStatusCountsAllThatIsHeldAndRebuildsLeakNothing() {
        db.store(Graphs.complete(80));
        Maintained sparsifier = Maintained.start(db);
        long first = sparsifier.await().count("offHeapBytes");
        for (int round = 0; round < 4; round++) {
            sparsifier.call("rebuild");
        }
        waitUntil(() -> sparsifier.call("list").count("offHeapBytes") == db.offHeapBytes());
        assertThat(db.offHeapBytes()).isBetween(1L, first * 5 / 4);
    }

    private long bytesWhenEmpty() {
        Maintained empty = Maintained.start(db);
        long bytes = empty.await().count("offHeapBytes");
        empty.call("drop");
        return bytes;
    }

    private static List<Edge> ring(int nodes, int step) {
        TestGraph ring = new TestGraph(nodes);
        for (int node = 0; node < nodes; node++) {
            ring.add(node, (node + step) % nodes, 1);
        }
        return ring.edges();
    }

    private static Set<Thread> pluginThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("spectral"))
                .collect(Collectors.toSet());
    }
}
