package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spectral.testing.Graphs;

/**
 * The files in {@code format-1} were written by release 0.1.0 for this test's graph, and must never be made again. They
 * are a definition and a checkpoint for each method.
 */
class StoredFormatTest {
    private static final Path STORED = Path.of("src/test/resources/format-1");
    // After the magic number, the version and the definition's id.
    private static final int STAMP_START = 8 + 4 + 38;
    private static final int STAMP_LENGTH = 36;

    @TempDir
    Path home;

    @Test
    void definitionsAndCheckpointsOfFormatOneOpenWhole() throws IOException {
        try (RestartableDatabase db = new RestartableDatabase(home)) {
            db.store(Graphs.completeBipartite(2, 60).beside(Graphs.random(12, 1, 3, 1)));
            db.rows(
                    "MATCH (a {i: 0}), (b {i: 70}) CREATE (a)-[:G]->(b), (a)-[:G {w: 1}]->(a), (a)-[:G {w: 1}]->(:Other)");
            Maintained.startAs(db, "for its stamp", null, "defaultWeight", 1);

            db.stop();
            Path own = db.files(".checkpoint").get(0);
            byte[] current = Files.readAllBytes(own);
            try (Stream<Path> files = Files.list(STORED)) {
                for (Path file : files.toList()) {
                    byte[] bytes = Files.readAllBytes(file);
                    Files.write(
                            own.resolveSibling(file.getFileName()),
                            file.toString().endsWith(".checkpoint") ? restamped(bytes, current) : bytes);
                }
            }

            db.start();

            for (String method : List.of("sketch", "bundle")) {
                Maintained sparsifier = new Maintained(db, method, keys(method));
                sparsifier.assertFollowsWithoutRebuild();
                assertThat(sparsifier.await().row().get("configuration"))
                        .asInstanceOf(InstanceOfAssertFactories.MAP)
                        .containsAllEntriesOf(keys(method));
                db.rows("MATCH (a {i: 1})-[r:G]->(b) WHERE b.i < 40 WITH r LIMIT 15 DELETE r");
                sparsifier.assertFollowsWithoutRebuild();
            }
        }
    }

    private static Map<String, Object> keys(String method) {
        return config(
                "relationshipTypes",
                List.of("G"),
                "nodeLabels",
                List.of("N"),
                "defaultWeight",
                2.0,
                "method",
                method,
                "epsilon",
                0.8,
                "randomSeed",
                7L,
                "concurrency",
                1L,
                "writeRelationshipType",
                method,
                "writeProperty",
                "kept");
    }

    /** A checkpoint belongs to one store, so the stored one is given this store's stamp. */
    private static byte[] restamped(byte[] stored, byte[] current) {
        System.arraycopy(current, STAMP_START, stored, STAMP_START, STAMP_LENGTH);
        CRC32C checksum = new CRC32C();
        checksum.update(stored, 0, stored.length - Integer.BYTES);
        return ByteBuffer.wrap(stored)
                .putInt(stored.length - Integer.BYTES, (int) checksum.getValue())
                .array();
    }
}
