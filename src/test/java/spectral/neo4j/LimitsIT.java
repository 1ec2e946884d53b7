package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.waitUntil;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.neo4j.config.SparsifyMethod;
import spectral.neo4j.runtime.SpectralSettings;
import spectral.server.Debugger;
import spectral.server.ServerSpec;
import spectral.server.TestServer;
import spectral.testing.Graphs;
import spectral.testing.Threads;

/** Calls that ask too much, or end badly, in a real server with a heap of 1 GB. */
@Tag("trial")
@Timeout(600)
class LimitsIT {
    private static final int NODES = 500;
    private static final String SMALL = "{relationshipTypes: 'SMALL', concurrency: 3}";
    private static final String STREAM =
            "CALL spectral.sparsify.stream({relationshipTypes: 'G', epsilon: 1e-9}) YIELD weight RETURN weight";
    private static final ServerSpec SPEC = TestServer.small()
            .withSetting(SpectralSettings.MEMORY_LIMIT.name(), "8m")
            .withJvmFlags(Debugger.JVM_FLAG);

    private static TestServer db;
    private static Debugger debugger;

    @BeforeAll
    static void start() throws Exception {
        db = new TestServer("limits-test", SPEC);
        debugger = new Debugger(db.process());
        db.store(Graphs.complete(NODES));
        db.run("MATCH (a)-[:G]->(b) WHERE b.i < 60 CREATE (a)-[:SMALL {w: 1 + a.i % 3, bad: 50 - a.i}]->(b)");
    }

    @AfterAll
    static void stop() {
        db.close();
    }

    @AfterEach
    void memoryAndThreadsAreBack() {
        waitUntil(() -> db.offHeapBytes() == 0 && debugger.pluginThreads().isEmpty());
        assertThat(db.run("CALL spectral.listProgress()")).isEmpty();
    }

    @Test
    void jobsShareTheBudgetAndOnePastItIsRefusedFromCounts() {
        String verify =
                "CALL spectral.verify({relationshipTypes: 'G', candidateRelationshipType: 'G', candidateWeightProperty: 'w'})";
        try (Session session = db.session();
                Transaction holder = session.beginTransaction()) {
            holder.run(STREAM).next();
            long start = System.nanoTime();
            String refusal = db.errorOf(verify);
            System.out.printf("Refused after %d ms%n", (System.nanoTime() - start) / 1_000_000);
            assertThat(refusal)
                    .contains(
                            "6.7 MiB is needed",
                            "2.4 MiB in use",
                            "limit is 8.0 MiB",
                            "server.spectral.memory.limit",
                            "estimated from");
        }
        assertThat(db.run(verify).get(0).get("epsilon").asDouble()).isZero();
    }

    @Test
    void hugeAndTinyValuesGetAnAnswerOrARefusal() {
        assertThat(db.run("CALL spectral.sparsify.stats({relationshipTypes: 'SMALL', concurrency: 1000000000000})"))
                .hasSize(1);
        assertThat(db.errorOf(
                        "CALL spectral.embedding.stats({relationshipTypes: 'G', embeddingDimension: 1000000000000})"))
                .contains("`embeddingDimension`", "128");
        for (SparsifyMethod method : SparsifyMethod.values()) {
            assertThat(db.number(
                            "CALL spectral.sparsify.stats({relationshipTypes: 'SMALL', epsilon: 1e-300, method: $m}) YIELD keptCount RETURN keptCount",
                            "m",
                            method.spelling()))
                    .isEqualTo(1770);
        }
        for (String method : List.of("sketch", "bundle")) {
            Maintained tiny = Maintained.startAs(
                    db,
                    "tiny",
                    null,
                    "relationshipTypes",
                    "SMALL",
                    "epsilon",
                    1e-300,
                    "method",
                    method,
                    "concurrency",
                    1L << 40);
            assertThat(tiny.call("drop").count("keptCount")).isEqualTo(1770);
        }
        assertThat(db.run(
                                "CALL spectral.resistance.stream({relationshipTypes: 'SMALL', epsilon: 1e-300}) YIELD leverage RETURN sum(leverage)")
                        .get(0)
                        .get(0)
                        .asDouble())
                .isCloseTo(59, within(1e-6));
    }

    @Test
    void aHugeListOfPairsIsAnsweredOrRefused() {
        String pairs = """
                MATCH (n:N) WHERE n.i < 60 WITH collect(n) AS nodes
                CALL spectral.resistance.pairs(
                  [k IN range(1, $count) | [nodes[k % 30], nodes[30 + k % 29]]], {relationshipTypes: 'SMALL'}
                ) YIELD resistance
                RETURN count(*), min(resistance), max(resistance)""";
        Record answer = db.run(pairs, "count", 200_000).get(0);
        assertThat(answer.get(0).asLong()).isEqualTo(200_000);
        assertThat(List.of(answer.get(1).asDouble(), answer.get(2).asDouble()))
                .allSatisfy(resistance -> assertThat(resistance).isCloseTo(2.0 / 60, within(1e-9)));
        assertThat(db.errorOf(pairs, "count", 1_500_000)).contains("`pairs`", "1000000");
    }

    @Test
    void aThousandMixedCallsLeaveNothingBehind() {
        List<String> succeeding = List.of(
                "sparsify.stream(" + SMALL + ")",
                "resistance.stream(" + SMALL + ")",
                "fiedler.stream(" + SMALL + ")",
                "spanner.stream(" + SMALL + ")",
                "sparsify.stream({relationshipTypes: 'SMALL', method: 'streaming'})",
                "sparsify.stream({relationshipTypes: 'SMALL', method: 'bundle'})");
        List<String> failing = List.of(
                "sparsify.stats({relationshipTypes: 'SMALL', relationshipWeightProperty: 'bad'})",
                "sparsify.write({relationshipTypes: 'SMALL', writeRelationshipType: 'H', maxRelationships: 1})",
                "solve.stream({relationshipTypes: 'SMALL', demandProperty: 'i'})",
                "maintain.start('s', {relationshipTypes: 'SMALL', relationshipWeightProperty: 'bad'})");
        Random random = new Random(1);
        int terminated = 0;
        for (int call = 0; call < 1000; call++) {
            String good = "CALL spectral." + succeeding.get(random.nextInt(succeeding.size()));
            switch (call % 5) {
                case 0 -> assertThat(db.run(good)).isNotEmpty();
                case 1 ->
                    assertThat(db.errorOf("CALL spectral." + failing.get(random.nextInt(failing.size()))))
                            .contains("InputException");
                case 2 ->
                    assertThat(db.run(good + " YIELD " + (good.contains("fiedler") ? "value" : "weight")
                                    + " AS x RETURN x LIMIT 1"))
                            .hasSize(1);
                case 3 -> abandon(good);
                default -> terminated += terminate(random.nextInt(20)) ? 1 : 0;
            }
        }
        assertThat(terminated).isGreaterThan(100);
    }

    @Test
    void dropDuringQueriesGivesThemAnAnswerOrAClearError() {
        for (int round = 0; round < 10; round++) {
            Maintained sparsifier = Maintained.startAs(db, "s", null, "relationshipTypes", "SMALL");
            AtomicLong answers = new AtomicLong();
            CompletableFuture<String> reader = Threads.supply(() -> catchThrowable(() -> {
                        while (db.run("CALL spectral.resistance.stream({maintained: 's'})")
                                        .size()
                                > 59) {
                            answers.incrementAndGet();
                        }
                    })
                    .getMessage());
            waitUntil(() -> answers.get() > 1 || reader.isDone());
            sparsifier.call("drop");
            assertThat(reader.join()).containsAnyOf("no maintained sparsifier named 's'", "sparsifier 's' was dropped");
        }
    }

    @Test
    void aShutdownDuringAJobIsClean() throws Exception {
        CompletableFuture<Throwable> job = Threads.supply(
                () -> catchThrowable(
                        () -> db.run(
                                "UNWIND range(1, 1000000) AS seed CALL spectral.sparsify.stats({relationshipTypes: 'G', randomSeed: seed}) YIELD epsilon RETURN max(epsilon)")));
        waitUntil(() -> !db.run("CALL spectral.listProgress()").isEmpty());

        db.process().stop();

        assertThat(job.join()).isInstanceOf(Neo4jException.class);
        assertThat(db.process().home().resolve("logs/console.log")).content().contains("Stopped.");
        db.start(SPEC);
        debugger = new Debugger(db.process());
        assertThat(db.count("G")).isEqualTo(NODES * (NODES - 1) / 2);
    }

    /** Reads one row, and drops the transaction with the rest unread. */
    private static void abandon(String query) {
        try (Session session = db.driver()
                        .session(SessionConfig.builder().withFetchSize(1).build());
                Transaction transaction = session.beginTransaction()) {
            transaction.run(query).next();
        }
    }

    /** Returns whether the call was still running. */
    private static boolean terminate(int afterMillis) {
        CompletableFuture<Throwable> call = Threads.supply(() -> catchThrowable(
                () -> db.run("CALL spectral.sparsify.stats({relationshipTypes: 'G', concurrency: 3}) // victim")));
        while (!call.isDone()) {
            LockSupport.parkNanos(1_000_000L * afterMillis);
            for (Record row : db.run(
                    "SHOW TRANSACTIONS YIELD transactionId, currentQuery WHERE currentQuery ENDS WITH 'victim' RETURN transactionId")) {
                db.run("TERMINATE TRANSACTION $id", "id", row.get(0));
            }
        }
        if (call.join() != null) {
            assertThat(call.join()).hasMessageContaining("terminated");
        }
        return call.join() != null;
    }
}
