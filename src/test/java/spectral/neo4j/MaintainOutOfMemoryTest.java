package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.memory.AllocationFailure;
import spectral.memory.MemoryBudget;
import spectral.neo4j.runtime.Plugin;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;

/** Wherever memory runs out, no commit is lost, and background work never fails a sparsifier that was fine. */
@Timeout(300)
@Tag("long")
class MaintainOutOfMemoryTest {
    private final TestDatabase db = TestDatabase.emptied();
    private final MemoryBudget budget = db.part(Plugin.class).budget();

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sketch", "bundle", "resistance"})
    void theEndIsExactOrFailedAndThenExact(String method) {
        String[] nodes = db.store(Graphs.complete(50));
        Maintained sparsifier = Maintained.start(db, "method", method);
        Random random = new Random(1);
        int failures = 0;
        for (int round = 0; round < 40; round++) {
            // Few of all allocations are a measurement's, whose failure must do no harm, so some rounds aim at those.
            boolean inMeasurement = round % 8 == 1;
            try (Writers writers = new Writers(db, nodes, 0, round);
                    AllocationFailure failure = new AllocationFailure(
                            budget,
                            inMeasurement ? "spectral-measure" : "spectral-.*",
                            1 + (long) Math.pow(inMeasurement ? 20 : 1500, random.nextDouble()))) {
                for (int turn = 0; turn < 50 && !failure.hasHappened(); turn++) {
                    writers.awaitCommits(5);
                    // Waiting makes the worker measure while commits land; a rebuild does so for certain.
                    String call = round % 2 == 0 ? "await" : "rebuild";
                    catchThrowable(() -> sparsifier.call(call));
                }
                assertThat(failure.hasHappened()).isTrue();
            }
            if (catchThrowable(sparsifier::await) != null) {
                assertThat(sparsifier.call("list").text("lastError")).contains("Not enough off-heap memory");
                assertThat(inMeasurement).isFalse();
                failures++;
                sparsifier.call("rebuild");
            }
            assertThat(sparsifier.call("audit").row()).as("round %d", round).containsEntry("exact", true);
        }
        assertThat(failures).isPositive();
        sparsifier.call("drop");
        assertThat(db.offHeapBytes()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"spectral-decode, 1", "spectral-decode, 20", "spectral-measure, 1", "spectral-measure, 20"})
    void backgroundWorkThatRunsOutLeavesItFollowing(String thread, int n) {
        String[] nodes = db.store(Graphs.complete(100).beside(new TestGraph(30)));
        Maintained sparsifier = Maintained.start(db);
        try (AllocationFailure failure = new AllocationFailure(budget, thread, n)) {
            // Growth calls for a decode, but does no harm to the sample that is shown.
            for (int node = 100; node < nodes.length && !failure.hasHappened(); node++) {
                int newcomer = node;
                db.join(
                        nodes,
                        IntStream.range(0, node)
                                .mapToObj(other -> new TestGraph.Edge(newcomer, other, 1))
                                .toList(),
                        Database.BATCH);
                sparsifier.await();
            }
            assertThat(failure.hasHappened()).isTrue();
        }
        sparsifier.assertFollowsWithoutRebuild();
    }
}
