package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.io.fs.FileUtils;
import spectral.server.ServerSpec;
import spectral.server.TestServer;
import spectral.testing.Graphs;

/** One real server, through everything that can make its checkpoints wrong. It must always start, and end exact. */
@Tag("trial")
class StaleStateIT {
    private static final ServerSpec SPEC = TestServer.small();
    private static final String CHANGE =
            "MATCH (a)-[r:G]->(b) WHERE a.i < 9 SET r.w = r.w * 20 WITH r, b WHERE b.i % 5 = $k DELETE r";

    @TempDir
    Path backup;

    @Test
    void eachEndsInARebuildOrAClearError() throws IOException {
        try (TestServer db = new TestServer("stale-test", SPEC)) {
            Path data = db.process().home().resolve("data");
            db.store(Graphs.random(70, 1, 1, 1));
            aStartNeedsNoFolder(db, data.resolve("spectral"));
            List<Maintained> all = List.of(
                    Maintained.start(db),
                    Maintained.startAs(db, "bundle", "B", "method", "bundle"),
                    Maintained.startAs(db, "held", "R", "method", "resistance"),
                    Maintained.startAs(db, "shared", "C", "cooccurrence", "TARGET"));
            db.process().stop();
            copyStore(data, backup);

            List<Path> checkpoints = checkpoints(data);
            assertThat(checkpoints).hasSize(4);
            for (int at = 0; at < checkpoints.size(); at += 2) {
                Files.write(checkpoints.get(at), Arrays.copyOf(Files.readAllBytes(checkpoints.get(at)), 1000));
                byte[] flipped = Files.readAllBytes(checkpoints.get(at + 1));
                flipped[flipped.length / 2] ^= 4;
                Files.write(checkpoints.get(at + 1), flipped);
            }
            assertRebuiltAtStart(db, all, "a truncated and a bit-flipped checkpoint");

            db.start(SPEC.withPlugins());
            db.run(CHANGE, "k", 0);
            assertRebuiltAtStart(db, all, "changes without the jar");

            db.run(CHANGE, "k", 1);
            db.process().stop();
            copyStore(backup, data);
            assertRebuiltAtStart(db, all, "an older store");

            // Permissions would not stop a test that runs as root, but a full folder in a file's place does.
            for (Path checkpoint : checkpoints) {
                for (String suffix : List.of(".partial", ".rejected")) {
                    Files.deleteIfExists(Path.of(checkpoint + suffix));
                    Files.createDirectories(Path.of(checkpoint + suffix, "obstacle"));
                }
            }
            db.run(CHANGE, "k", 2);
            db.process().stop();
            assertThat(db.process().home().resolve("logs/console.log"))
                    .content()
                    .contains("has no checkpoint", "Stopped.");
            assertRebuiltAtStart(db, all, "a folder that cannot be written");
        }
    }

    private static void aStartNeedsNoFolder(TestServer db, Path folder) throws IOException {
        Files.createFile(folder);
        Maintained.start(db).call("drop");
        assertThat(db.count("H") + db.offHeapBytes()).isZero();
        Files.delete(folder);
    }

    private static void assertRebuiltAtStart(TestServer db, List<Maintained> all, String cause) {
        db.start(SPEC);
        all.forEach(sparsifier ->
                assertThat(sparsifier.assertFollows().rebuilds()).as(cause).isOne());
    }

    private static List<Path> checkpoints(Path data) throws IOException {
        try (Stream<Path> files = Files.walk(data.resolve("spectral"))) {
            return files.filter(file -> file.toString().endsWith(".checkpoint")).toList();
        }
    }

    private static void copyStore(Path from, Path to) throws IOException {
        for (String part : List.of("databases/neo4j", "transactions/neo4j")) {
            FileUtils.deleteDirectory(to.resolve(part));
            Files.createDirectories(to.resolve(part));
            FileUtils.copyDirectory(from.resolve(part), to.resolve(part));
        }
    }
}
