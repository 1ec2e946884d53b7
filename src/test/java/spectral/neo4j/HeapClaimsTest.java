package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spectral.linalg.BlockLanczos;
import spectral.memory.Bytes;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.neo4j.runtime.Plugin;
import spectral.testing.TestGraph;
import spectral.testing.Threads;

/** What a procedure claims of the heap covers what it holds there, as full collections show while it runs. */
@Tag("long")
@Timeout(900)
class HeapClaimsTest {
    private static final int NODES = 30_000;
    private static TestDatabase db;

    @BeforeAll
    static void storeARingWithChords() {
        db = TestDatabase.emptied();
        TestGraph ring = new TestGraph(NODES);
        Random random = new Random(1);
        for (int node = 0; node < NODES; node++) {
            ring.add(node, (node + 1) % NODES, 1).add(node, (node + 2 + random.nextInt(9)) % NODES, 1);
            for (int chord = 0; chord < 8; chord++) {
                ring.add(node, (node + 1 + random.nextInt(300)) % NODES, 1);
            }
        }
        db.store(ring);
        db.run("MATCH (n) SET n.b = n.i % 2 * 2 - 1, n.d = 1, n.seed = n.i % 9, n.many = n.i % 99");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sparsify.stats(%s)                  | epsilon: 0.9
            sparsify.stats(%s)                  | epsilon: 0.9, signed: true
            sparsify.stats(%s)                  | epsilon: 0.9, cooccurrence: 'SOURCE'
            sparsify.stats(%s)                  | maxRelationships: 200000, method: 'streaming', certify: true
            sparsify.stats(%s)                  | epsilon: 0.9, method: 'sketch'
            verify(%s)                          | candidateRelationshipType: 'G', candidateWeightProperty: 'b', defaultWeight: 1
            resistance.stream(%s)               | epsilon: 0.1
            resistance.pairs(pairs, %s)         | tolerance: 0.1
            solve.stats(%s)                     | demandProperty: 'b', diagonalProperty: 'd'
            embedding.stats(%s)                 | embeddingDimension: 16, maxIterations: 5
            partition.stats(%s)                 | maxIterations: 10
            closeness.stats(%s)                 | epsilon: 0.05
            refine.stats(%s)                    | seedProperty: 'seed'
            communities.stats(%s)               | cooccurrence: 'SOURCE'
            propagate.stats(%s)                 | seedProperty: 'many'
            related.stream(%s)                  | sourceNodes: ids, topK: 100000
            sparsify.stats(%s)                  | topK: 3, cooccurrence: 'SOURCE'
            spanner.stats(%s)                   | stretch: 3
            """)
    void theClaimCoversThePeakOnOneThreadAndOnSixteen(String call, String keys) {
        HeapAllowance heap = db.part(Plugin.class).heap();
        for (int threads : new int[] {1, 16}) {
            String config = "{relationshipTypes: 'G', randomSeed: 1, concurrency: %d, %s}".formatted(threads, keys);
            String query =
                    "MATCH (n:N) WITH collect(id(n))[..300] AS ids WITH ids, [i IN range(0, 149) | ids[2 * i..2 * i + 2]] AS pairs CALL spectral."
                            + call.formatted(config) + " YIELD "
                            + (call.startsWith("resistance")
                                    ? "resistance"
                                    : call.startsWith("related") ? "score" : "nodeCount")
                            + " RETURN count(*)";
            long before = liveBytes();
            long peak = 0;
            long claimed = 0;
            CompletableFuture<?> running = Threads.supply(() -> db.run(query));
            // A collection stops the call, so they come ever more seldom.
            for (long pause = 30_000_000; !running.isDone(); pause += pause / 2) {
                claimed = Math.max(
                        claimed,
                        Runtime.getRuntime().maxMemory() / 2 - heap.claim().room());
                peak = Math.max(peak, liveBytes() - before);
                running.copy()
                        .completeOnTimeout(null, pause, TimeUnit.NANOSECONDS)
                        .join();
            }
            running.join();
            System.out.printf(
                    "%s %s, %d threads: %d of %d bytes a node%n", call, keys, threads, peak / NODES, claimed / NODES);
            // Neo4j's own cursors and plans are not claimed.
            assertThat(peak).as("on %d threads", threads).isLessThan(claimed + (4 << 20));
        }
    }

    @Test
    void aCallTakesFewerThreadsOrNamesItsWholeNeed() {
        HeapAllowance heap = db.part(Plugin.class).heap();
        Map<String, Object> keys = config("epsilon", 0.3, "concurrency", 16, "randomSeed", 1);
        double index = db.call("closeness.stats", keys).get("kirchhoffIndex").asDouble();
        try (HeapAllowance.Claim others = heap.claim()) {
            others.raiseTo(others.room() - 3000L * NODES);
            assertThat(db.call("closeness.stats", keys).get("kirchhoffIndex").asDouble())
                    .isEqualTo(index);
            others.raiseTo(others.room() - 2000L * NODES);
            long held = Runtime.getRuntime().maxMemory() / 2 - 2000L * NODES;
            assertThat(db.error("embedding.stats", config("embeddingDimension", 128, "concurrency", 1)))
                    .contains(
                            "at least " + Bytes.format((848 + 8L * BlockLanczos.leastVectors(128)) * NODES),
                            "other jobs use " + Bytes.format(held));
        }
    }

    private static long liveBytes() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }
}
