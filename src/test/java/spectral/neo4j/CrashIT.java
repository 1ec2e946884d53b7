package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.waitUntil;
import static spectral.testing.Queries.map;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import spectral.server.Debugger;
import spectral.server.Debugger.Place;
import spectral.server.ServerSpec;
import spectral.server.TestServer;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;
import spectral.testing.Threads;

/**
 * Kills a real server with SIGKILL under writers, while the plugin is at a seeded place in its work. Each round goes on
 * from the store that the last one left. {@code -Dspectral.seed} gives other places.
 */
@Tag("trial")
class CrashIT {
    private static final int NODES = 80;
    private static final ServerSpec SPEC = TestServer.small().withJvmFlags(Debugger.JVM_FLAG);

    private final Random random = new Random(Long.getLong("spectral.seed", 1));
    private final List<LedgerWriter> writers = IntStream.range(0, 3)
            .mapToObj(owner -> new LedgerWriter(owner, NODES, random.nextLong()))
            .toList();

    private enum Moment {
        FIRST_BUILD("spectral.live.SketchFollower", "change", 3000),
        FIRST_WRITE("spectral.neo4j.store.WriteBatch", "create", 700),
        WRITE_BACK("spectral.neo4j.maintain.WrittenGraph$Difference", "committed", 6),
        DECODE("spectral.sketch.ResistanceRule", "findCertainPairs", 2),
        BACKGROUND_DECODE("spectral.live.SketchFollower", "catchUp", 2),
        MEASUREMENT("spectral.neo4j.maintain.FrozenStore", "release", 2),
        CHECKPOINT("spectral.sketch.SketchFormat", "writeSlot", 300);

        private final String type;
        private final String method;
        private final int mostCalls;

        Moment(String type, String method, int mostCalls) {
            this.type = type;
            this.method = method;
            this.mostCalls = mostCalls;
        }
    }

    @Test
    void oneCrashAtEachMoment() throws Exception {
        crash(Moment.values().length);
    }

    @Tag("slow")
    @Test
    void fiftyCrashes() throws Exception {
        crash(50);
    }

    private void crash(int rounds) throws Exception {
        try (TestServer db = new TestServer("crash-test", SPEC)) {
            TestGraph graph = Graphs.random(NODES, 1, 1, random.nextLong());
            db.store(graph);
            db.rows("MATCH (a:N), (b:N) WHERE a.i < b.i AND (a.i + b.i) % 3 = 0 CREATE (a)-[:FOE {w: -0.5}]->(b)");
            List<Map<String, Object>> untouched = untouched(db);
            Maintained bundle = Maintained.startAs(db, "bundle", "B", "method", "bundle");
            Maintained signed =
                    Maintained.startAs(db, "signed", "S", "signed", true, "relationshipTypes", List.of("G", "FOE"));
            // The writers move relationships in and out of this one, as they change the weights.
            Maintained filtered =
                    Maintained.startAs(db, "filtered", "F", "relationshipFilter", map("w", map("min", 0.3)));
            Maintained held = Maintained.startAs(db, "held", "R", "method", "resistance", "aggregation", "MAX");
            Maintained shared = Maintained.startAs(db, "shared", "C", "cooccurrence", "TARGET", "similarity", "COSINE");
            Maintained alone = Maintained.startAs(db, "alone", null, "sparsify", false, "cooccurrence", "SOURCE");
            Maintained sketch = Maintained.start(db);
            for (int round = 0, tries = 0; round < rounds; tries++) {
                // A stop that meets a commit rightly writes no checkpoint, and that round is run again.
                assertThat(tries - round).as("rounds without a crash").isLessThan(3 + rounds / 10);
                Moment moment = Moment.values()[round % Moment.values().length];
                int call = 1 + random.nextInt(moment.mostCalls);
                System.out.printf("Round %d: %s, call %d%n", round + 1, moment, call);
                round += killAt(db, sketch, moment, call) ? 1 : 0;

                db.start(SPEC);
                sketch.assertFollows();
                bundle.assertFollows();
                held.assertFollows();
                shared.assertFollows();
                alone.await();
                alone.assertRelatedIsExact();
                assertThat(alone.call("audit").row()).containsEntry("exact", true);
                filtered.assertFollows();
                signed.assertFollows();
                db.rows("MATCH (a)-[r:FOE]->() WHERE a.i % 5 = $round SET r.w = -r.w", "round", round % 5);
                writers.forEach(writer -> writer.assertWhole(db));
                assertThat(untouched(db)).isEqualTo(untouched);
            }
        }
    }

    private boolean killAt(TestServer db, Maintained sketch, Moment moment, int call) throws Exception {
        boolean starts = moment == Moment.FIRST_BUILD || moment == Moment.FIRST_WRITE;
        if (starts) {
            sketch.call("drop");
        }
        long before = commits();
        List<CompletableFuture<Void>> writing = writers.stream()
                .map(writer -> Threads.run(() -> writer.write(db)))
                .toList();
        waitUntil(() -> commits() > before + 10 || writing.stream().anyMatch(CompletableFuture::isDone));
        assertThat(writing).noneMatch(CompletableFuture::isDone);

        Place place = new Place(moment.type, moment.method, call);
        // The bundle's worker writes too, so a start is followed from where its own worker begins.
        List<Place> places =
                starts ? List.of(new Place("spectral.live.SketchFollower", "<init>", 1), place) : List.of(place);
        boolean halted = new Debugger(db.process()).haltAt(places, () -> {
            if (starts) {
                Threads.run(() -> Maintained.start(db));
            } else if (moment == Moment.CHECKPOINT) {
                db.process().askToStop();
            }
        });
        if (moment != Moment.CHECKPOINT) {
            assertThat(writing).as("writers, before the kill").noneMatch(CompletableFuture::isDone);
        }
        db.process().kill();
        waitUntil(() -> writing.stream().allMatch(CompletableFuture::isDone));
        return halted;
    }

    private long commits() {
        return writers.stream().mapToLong(LedgerWriter::commits).sum();
    }

    private static List<Map<String, Object>> untouched(TestServer db) {
        return db.rows(
                "MATCH (a)-[r:G]->(b) WHERE r.owner IS NULL RETURN a {.*} AS a, b.i, r {.*} AS r ORDER BY a.i, b.i");
    }
}
