package spectral.neo4j;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.graphdb.Transaction;
import spectral.testing.Graphs;

/** Sparsifiers resume with no call: from a checkpoint if it is sound and current, and otherwise from the store. */
@Timeout(240)
class MaintainRestartTest {
    private static final String CHANGE = "MATCH (a)-[r:G]->() WHERE a.i < 10 SET r.w = r.w * 30";

    @TempDir
    Path folder;

    private final Map<String, String> definitions = new HashMap<>();
    private RestartableDatabase db;
    private String[] nodes;

    @BeforeEach
    void start() {
        db = new RestartableDatabase(folder.resolve("home"));
        nodes = db.store(Graphs.random(70, 1, 1, 1));
    }

    @AfterEach
    void stop() {
        db.close();
    }

    @Test
    void theTypesWeightsSurviveARestart() {
        db.rows("CALL spectral.maintain.start('s', {relationshipTypes: 'G', typeWeights: {G: 2.5}, sparsify: false})");
        db.stop();
        db.start();
        db.rows("MATCH (a {i: 0}), (b {i: 1}) CREATE (a)-[:G]->(b)");
        db.rows("CALL spectral.maintain.await('s')");
        assertThat(db.rows(
                        "CALL spectral.related.stream({maintained: 's', sourceNodes: $node, measure: 'WEIGHT', topK: 2}) YIELD score RETURN score",
                        "node",
                        nodes[0]))
                .extracting(row -> row.get("score"))
                .containsExactly(5.0, 2.5);
    }

    @Test
    void aCleanStopSparesTheRescan() {
        Maintained written = Maintained.start(db, "nodeLabels", "N", "epsilon", 0.6, "writeProperty", "kept");
        Maintained inMemory = Maintained.startAs(db, "memory", null, "randomSeed", null, "method", "bundle");
        Maintained shared = Maintained.startAs(
                db, "shared", "C", "cooccurrence", "TARGET", "similarity", "NEWMAN", "aggregation", "MAX");
        Maintained.startAs(db, "dropped", "DROPPED").call("drop");
        Writers.churn(db, nodes, 100, 1);
        db.rows("MATCH (a {i: 0}) CREATE (a)-[:G {w: 'bad'}]->(:N)");
        written.await();
        Object configuration = inMemory.await().row().get("configuration");

        db.stop();
        assertThat(db.files(".checkpoint")).hasSize(3);
        db.start();

        assertThat(db.rows("CALL spectral.maintain.list(null)")).hasSize(3);
        shared.assertFollowsWithoutRebuild();
        shared.call("drop");
        assertThat(inMemory.await().row()).containsEntry("configuration", configuration);
        written.assertFollowsWithoutRebuild();
        inMemory.assertFollowsWithoutRebuild();
        assertThatThrownBy(() -> Maintained.startAs(db, "other", "H", "replace", true))
                .hasMessageContaining("`H`");

        db.rows("MATCH ()-[r:G {w: 'bad'}]->() SET r.w = 2.0");
        db.rows("MATCH (n) WHERE n.i % 3 = 1 DETACH DELETE n");
        written.assertFollowsWithoutRebuild();
        inMemory.assertFollowsWithoutRebuild();
        assertThat(db.files(".rejected")).isEmpty();
        written.call("drop");
        inMemory.call("drop");
        assertThat(db.files("")).isEmpty();
        assertThat(db.definitionIds()).isEmpty();
    }

    @Test
    @Tag("long")
    void aStopWithUpdatesPendingLosesNoneAndAStaleCheckpointIsSetAside() throws IOException {
        Maintained sparsifier = startAndFindFile("s");
        db.rows(CHANGE);
        db.stop();
        byte[] stale = Files.readAllBytes(checkpoint("s"));
        db.start();
        sparsifier.assertFollows();
        db.rows(CHANGE);
        db.stop();

        Files.write(checkpoint("s"), stale);
        db.start();

        assertRescanned(sparsifier);
    }

    @Test
    @Tag("long")
    void aDamagedFileCostsOnlyItsOwnSparsifier() throws IOException {
        Map<String, UnaryOperator<byte[]>> damages = Map.of(
                "header", bytes -> flipped(bytes, 5),
                "middle", bytes -> flipped(bytes, bytes.length / 2),
                "end", bytes -> flipped(bytes, bytes.length - 1),
                "truncated", bytes -> Arrays.copyOf(bytes, bytes.length / 2),
                "empty", bytes -> new byte[0]);
        List<Maintained> damaged =
                damages.keySet().stream().sorted().map(this::startAndFindFile).toList();
        Maintained sound = startAndFindFile("sound");
        Maintained missing = startAndFindFile("missing");
        Maintained swapped = startAndFindFile("swapped", "relationshipWeightProperty", null);
        startAndFindFile("undefined");
        try (Transaction system = db.system().beginTx()) {
            system.findNode(RestartableDatabase.DEFINITION, "id", definitions.get("undefined"))
                    .setProperty("content", new byte[3]);
            system.commit();
        }
        db.stop();
        Path unreadable = Files.writeString(db.folder().resolve(UUID.randomUUID() + ".definition"), "not a definition");

        for (var damage : damages.entrySet()) {
            Path file = checkpoint(damage.getKey());
            Files.write(file, damage.getValue().apply(Files.readAllBytes(file)));
        }
        Files.delete(checkpoint("missing"));
        Files.copy(checkpoint("sound"), checkpoint("swapped"), REPLACE_EXISTING);

        db.start();

        damaged.forEach(this::assertRescanned);
        assertRescanned(swapped);
        assertThat(missing.assertFollows().rebuilds()).isOne();
        assertThat(unreadable).hasContent("not a definition");
        assertThat(db.definitionIds()).contains(definitions.get("undefined"));
        assertThat(db.rows("CALL spectral.maintain.list(null)")).hasSize(definitions.size() - 1);
        sound.assertFollowsWithoutRebuild();
        assertThat(rejected(checkpoint("sound"))).doesNotExist();
    }

    /** The two stores have one history but for the weights, so their transaction ids agree. */
    @Test
    @Tag("long")
    void aCheckpointFromAnotherStoreIsSetAside() throws IOException {
        Maintained sparsifier = Maintained.startAs(db, "s", null);
        definitions.put("s", db.definitionIds().get(0));
        db.stop();
        try (RestartableDatabase other = new RestartableDatabase(folder.resolve("other"))) {
            other.store(Graphs.random(70, 1, 1, 2));
            Maintained.startAs(other, "s", null);
            other.stop();
            // Under this definition's id, so that only the stamp tells it from its own.
            byte[] foreign = Files.readAllBytes(other.files(".checkpoint").get(0));
            System.arraycopy(Files.readAllBytes(checkpoint("s")), 0, foreign, 0, StoredFormatTest.STAMP_START);
            Files.write(checkpoint("s"), StoredFormatTest.withChecksum(foreign));
        }
        db.start();

        assertRescanned(sparsifier);
    }

    @Test
    @Tag("long")
    void oddNamesSurviveAndNeverBecomePaths() {
        List<String> names =
                List.of("../escape", "a/b\\c", ".", "CON", "con", "'`\" =#:\n", " größe 图 😀 ", "x".repeat(300));
        List<Maintained> all = new ArrayList<>();
        for (String name : names) {
            all.add(Maintained.startAs(db, name, all.isEmpty() ? "odd `type`" : null));
        }
        db.stop();
        assertThat(db.files("")).hasSize(names.size()).allSatisfy(file -> {
            assertThat(file.getFileName().toString()).matches("[\\w-]{8,64}\\.checkpoint");
            assertThat(file.getParent().getParent()).hasFileName("spectral");
        });
        db.start();

        assertThat(db.rows("CALL spectral.maintain.list(null)"))
                .extracting(row -> row.get("name"))
                .containsExactlyInAnyOrderElementsOf(names);
        db.rows(CHANGE);
        all.forEach(Maintained::assertFollows);
    }

    private void assertRescanned(Maintained sparsifier) {
        assertThat(sparsifier.assertFollows().rebuilds()).as(sparsifier.name()).isOne();
        assertThat(rejected(checkpoint(sparsifier.name()))).exists();
    }

    private Maintained startAndFindFile(String name, Object... entries) {
        Maintained sparsifier = Maintained.startAs(db, name, "H_" + name, entries);
        List<String> added = new ArrayList<>(db.definitionIds());
        added.removeAll(definitions.values());
        assertThat(added).hasSize(1);
        definitions.put(name, added.get(0));
        return sparsifier;
    }

    private Path checkpoint(String name) {
        return db.folder().resolve(definitions.get(name) + ".checkpoint");
    }

    private static Path rejected(Path file) {
        return file.resolveSibling(file.getFileName() + ".rejected");
    }

    private static byte[] flipped(byte[] bytes, int index) {
        bytes[index] ^= 1;
        return bytes;
    }
}
