package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spectral.neo4j.TestDatabase.config;

import java.lang.reflect.Field;
import java.time.Duration;
import java.util.ArrayList;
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
import org.neo4j.driver.Record;
import spectral.graph.InputException;
import spectral.live.SamplingEffort;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.maintain.ChangeQueue;
import spectral.neo4j.maintain.CommitWatch;
import spectral.neo4j.maintain.Corrections;
import spectral.neo4j.maintain.FollowedStore;
import spectral.neo4j.maintain.HostDatabase;
import spectral.neo4j.maintain.Maintenance;
import spectral.neo4j.maintain.Monitor;
import spectral.neo4j.maintain.Pipeline;
import spectral.neo4j.maintain.PublishedSparsifier;
import spectral.neo4j.maintain.Revisions;
import spectral.neo4j.maintain.StatusFigures;
import spectral.neo4j.maintain.WorkerContext;
import spectral.neo4j.runtime.SpectralSettings;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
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

    /** The test's own thread plays the worker, so that it knows the graph and the sparsifier at the measured moment. */
    @Test
    void anEpsilonThatWasMeasuredWhileCommitsLandedIsThatOfItsMoment() throws ReflectiveOperationException {
        TestGraph graph = Graphs.random(90, 1, 1, 1);
        String[] nodes = db.store(graph);
        HostDatabase environment = field(db.part(Maintenance.class), "environment");
        MaintainConfig config =
                MaintainConfig.read(new ConfigReader(config("randomSeed", 1, "epsilon", 0.6), MaintainConfig.KEYS));
        Jobs.call(job -> {
            try (ChangeQueue queue = new ChangeQueue(environment.plugin().budget(), 1 << 20, () -> {})) {
                CommitWatch watch = CommitWatch.ofSparsifier(config, queue, Thread.currentThread());
                WorkerContext shared = new WorkerContext(
                        environment,
                        null,
                        watch,
                        null,
                        new PublishedSparsifier("s"),
                        new Revisions(),
                        new StatusFigures());
                environment.listener().add(watch);
                try (Pipeline pipeline = new Pipeline(job, shared, SamplingEffort.RESERVE);
                        Monitor monitor = new Monitor(job, shared, pipeline, new Corrections(config))) {
                    pipeline.input().load(job, null, effort -> {});
                    pipeline.refresh(false);
                    double exact =
                            DenseJudge.measure(graph, shown(pipeline, nodes)).epsilon();
                    monitor.beginIfDue();
                    try (Writers writers = new Writers(db, nodes, 0, 1)) {
                        writers.awaitCommits(200);
                        while (!monitor.hasWork()) {
                            pipeline.input().absorb(false);
                            pipeline.refresh(false);
                            monitor.serve();
                            writers.awaitCommits(5);
                        }
                    }
                    monitor.review();
                    assertThat(shared.revisions().read().now().updates()).isGreaterThan(400);
                    assertThat(shared.revisions().read().epsilon()).isBetween(exact, exact + 0.02);
                } finally {
                    environment.listener().remove(watch);
                }
            }
            return null;
        });
    }

    @Test
    @Tag("long")
    void aSampleThatIsNeverSteadyIsStillMeasured() {
        db.store(Graphs.complete(300));
        Maintained sparsifier = Maintained.start(db);
        AtomicBoolean done = new AtomicBoolean();
        CompletableFuture<Void> decay = Threads.run(() -> {
            while (!done.get()) {
                db.run("MATCH ()-[r:G]->() SET r.w = r.w / 2");
            }
        });
        long updatesWhenMeasured = 0;
        for (long end = System.nanoTime() + Duration.ofSeconds(90).toNanos();
                updatesWhenMeasured <= 0 && System.nanoTime() < end;
                LockSupport.parkNanos(50_000_000)) {
            Maintained.Status status = sparsifier.call("list");
            updatesWhenMeasured = status.count("updatesApplied") - status.count("updatesSinceMeasured");
        }
        done.set(true);
        decay.join();
        assertThat(updatesWhenMeasured).isPositive();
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
    void aDropInTheMiddleOfAStartLeavesNoWatch() throws ReflectiveOperationException {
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
        HostDatabase environment = field(maintenance, "environment");
        List<?> watches = field(environment.listener(), "watches");
        assertThat(watches).as("while the drop goes on").isEmpty();
        started.complete(null);
        drops.get(0).join();
        assertThat(maintenance.list()).isEmpty();
    }

    private TestGraph shown(Pipeline pipeline, String[] nodes) {
        // The follower numbers the nodes in the order in which the scan met them.
        int[] numbers = new int[nodes.length];
        List<Record> ids = db.run("MATCH (n:N) RETURN id(n) ORDER BY n.i");
        for (int node = 1; node < nodes.length; node++) {
            long pair = ((FollowedStore) pipeline.input())
                    .pairOf(ids.get(0).get(0).asLong(), ids.get(node).get(0).asLong(), nodes.length);
            long other = ((FollowedStore) pipeline.input())
                    .pairOf(
                            ids.get(0).get(0).asLong(),
                            ids.get(node % (nodes.length - 1) + 1).get(0).asLong(),
                            nodes.length);
            int low = (int) (pair >>> 32);
            numbers[low == (int) (other >>> 32) || low == (int) other ? (int) pair : low] = node;
        }
        TestGraph shown = new TestGraph(nodes.length);
        pipeline.live()
                .forEachEdge(
                        0,
                        pipeline.live().numberLimit(),
                        (source, target, weight) -> shown.add(numbers[source], numbers[target], weight));
        return shown;
    }

    @SuppressWarnings("unchecked")
    private static <T> T field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return (T) field.get(owner);
    }
}
