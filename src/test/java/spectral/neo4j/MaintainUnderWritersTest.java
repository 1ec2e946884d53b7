package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spectral.neo4j.TestDatabase.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.kernel.internal.event.GlobalTransactionEventListeners;
import spectral.graph.InputException;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.maintain.Freshness;
import spectral.neo4j.maintain.Maintenance;
import spectral.neo4j.runtime.SpectralSettings;
import spectral.neo4j.store.GraphSource;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;
import spectral.testing.Threads;

/** What must hold while the writers never pause. */
@Timeout(240)
class MaintainUnderWritersTest {
    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @Test
    @Tag("long")
    void aSampleThatIsNeverSteadyIsStillMeasured() {
        db.store(Graphs.complete(300));
        Maintained sparsifier = Maintained.start(db);
        AtomicBoolean done = new AtomicBoolean();
        CompletableFuture<Void> decay = Threads.run(() -> {
            while (!done.get()) {
                long start = System.nanoTime();
                db.run("MATCH ()-[r:G]->() SET r.w = r.w / 2");
                // The sketch takes about as long over this commit as the store did, and a queue that overflows is
                // rebuilt.
                LockSupport.parkNanos((System.nanoTime() - start) / 3);
            }
        });
        // The sample after the first commit may still be steady.
        long firstCommit = db.count("G");
        long updatesWhenMeasured = 0;
        for (long end = System.nanoTime() + Duration.ofSeconds(90).toNanos();
                updatesWhenMeasured <= firstCommit && System.nanoTime() < end;
                LockSupport.parkNanos(50_000_000)) {
            Maintained.Status status = sparsifier.call("list");
            updatesWhenMeasured = status.count("updatesApplied") - status.count("updatesSinceMeasured");
        }
        done.set(true);
        decay.join();
        assertThat(updatesWhenMeasured).isGreaterThan(firstCommit);
        assertThat(sparsifier.await().rebuilds()).isZero();
    }

    @Test
    @Tag("long")
    void aBuildKeepsAShortQueueFromOverflowing() {
        try (TestDatabase small =
                new TestDatabase(1L << 30, builder -> builder.withConfig(SpectralSettings.QUEUE_SIZE, 400L))) {
            String[] nodes = small.store(Graphs.random(2500, 0.03, 1, 1));
            AtomicBoolean done = new AtomicBoolean();
            AtomicLong commits = new AtomicLong();
            CompletableFuture<Void> writer = Threads.run(() -> {
                for (Random random = new Random(1); !done.get(); commits.incrementAndGet()) {
                    small.join(
                            nodes,
                            List.of(new TestGraph.Edge(random.nextInt(1000), 1000 + random.nextInt(1000), 1)),
                            1);
                    LockSupport.parkNanos(3_000_000);
                }
            });
            try {
                assertThat(Threads.supply(
                                () -> Maintained.start(small).call("list").rebuilds()))
                        .succeedsWithin(Duration.ofSeconds(100))
                        .isEqualTo(0L);
                assertThat(commits).as("commits during the build").hasValueGreaterThan(400);
            } finally {
                done.set(true);
                writer.join();
            }
        }
    }

    @Test
    void aDropInTheMiddleOfAStartLeavesNoWatch() {
        Maintenance maintenance = db.part(Maintenance.class);
        MaintainConfig config = MaintainConfig.read(new ConfigReader(config(), MaintainConfig.KEYS));
        Runnable dropInPlaceOfTheCheck = () -> maintenance.drop("s", output -> {});

        assertThatThrownBy(() -> maintenance.start("s", config, "", dropInPlaceOfTheCheck, () -> {}))
                .isInstanceOf(InputException.class);
        // A drop that is still deleting leaves the sparsifier listed, so the start goes on to its worker.
        CompletableFuture<Void> deleting = new CompletableFuture<>();
        CompletableFuture<Void> started = new CompletableFuture<>();
        MaintainConfig written =
                MaintainConfig.read(new ConfigReader(config("writeRelationshipType", "H"), MaintainConfig.KEYS));
        List<CompletableFuture<Void>> drops = new ArrayList<>();
        Runnable beginDrop = () -> {
            drops.add(Threads.run(() -> maintenance.drop("s", output -> {
                deleting.complete(null);
                started.join();
            })));
            deleting.join();
        };
        assertThatThrownBy(() -> maintenance.start("s", written, "", beginDrop, () -> {}))
                .hasMessageContaining("dropped");
        Collection<?> watches =
                db.part(GlobalTransactionEventListeners.class).getDatabaseTransactionEventListeners("neo4j");
        assertThat(watches).as("while the drop goes on").isEmpty();
        started.complete(null);
        drops.get(0).join();
        assertThat(maintenance.list()).isEmpty();
    }

    @Test
    void aCallThatADropOvertakesIsToldSo() {
        db.store(Graphs.complete(20));
        Maintained.start(db);
        Maintenance maintenance = db.part(Maintenance.class);
        Freshness waiting = maintenance.freshness("s", false);
        GraphSource reading = maintenance.source("s");

        maintenance.drop("s", output -> {});

        assertThatThrownBy(() -> waiting.await(null, () -> false, () -> {})).hasMessageContaining("'s' was dropped");
        assertThatThrownBy(reading::deletionsReflected).hasMessageContaining("'s' was dropped");
    }
}
