package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spectral.testing.Graphs;

/**
 * The files in each {@code format-} folder were written by that release for this test's graph, and must never be made
 * again. They are a definition and a checkpoint for each name.
 */
class StoredFormatTest {

    // After the magic number, the version and the definition's id.
    static final int STAMP_START = 8 + 4 + 38;
    private static final int STAMP_LENGTH = 36;

    @TempDir
    Path home;

    @ParameterizedTest
    @CsvSource({
        "format-1, sketch bundle",
        "format-2, sketch bundle signed",
        "format-3, resistance filtered COUNT COSINE NEWMAN",
        "format-4, sketch bundle signed resistance COSINE alone weighted shared"
    })
    void storedDefinitionsAndCheckpointsOpenWhole(String format, String names) throws IOException {
        try (RestartableDatabase db = new RestartableDatabase(home)) {
            db.store(Graphs.completeBipartite(2, 60).beside(Graphs.random(12, 1, 3, 1)));
            db.rows(
                    "MATCH (a {i: 0}), (b {i: 70}) CREATE (a)-[:G]->(b), (a)-[:G {w: 1}]->(a), (a)-[:G {w: 1}]->(:Other)");
            db.rows(
                    "MATCH (a)-[r:G]->(b) WHERE r.w IS NOT NULL SET r.tie = CASE WHEN (a.i + b.i) % 3 = 0 THEN -r.w ELSE r.w END");
            if (format.compareTo("format-3") >= 0) {
                // Parallel relationships, which 'MAX' and 'SUM' merge differently, and groups with many members.
                db.rows(
                        "MATCH (a)-[r:G]->(b) WHERE (a.i + b.i) % 5 = 0 CREATE (a)-[:G {w: 0.5 + b.i % 3, tie: b.i % 2}]->(b)");
            }
            Maintained.startAs(db, "for its stamp", null, "defaultWeight", 1);

            db.stop();
            Path own = db.files(".checkpoint").get(0);
            byte[] current = Files.readAllBytes(own);
            try (Stream<Path> files = Files.list(Path.of("src/test/resources", format))) {
                for (Path file : files.toList()) {
                    byte[] bytes = Files.readAllBytes(file);
                    Files.write(
                            own.resolveSibling(file.getFileName()),
                            file.toString().endsWith(".checkpoint") ? restamped(bytes, current) : bytes);
                }
            }

            // The first start moves the definitions into the system database, and the second finds them there.
            db.start();
            assertThat(db.files(".definition")).isEmpty();
            for (String name : names.split(" ")) {
                assertFollowsWithoutRebuild(new Maintained(db, name, keys(name)));
            }
            db.stop();
            db.start();
            for (String name : names.split(" ")) {
                Maintained sparsifier = new Maintained(db, name, keys(name));
                assertFollowsWithoutRebuild(sparsifier);
                assertThat(sparsifier.await().row().get("configuration"))
                        .asInstanceOf(InstanceOfAssertFactories.MAP)
                        .containsAllEntriesOf(keys(name));
                if (keys(name).get("method").equals("resistance")) {
                    sparsifier.assertRelatedIsExact();
                }
                db.rows("MATCH (a {i: 1})-[r:G]->(b) WHERE b.i < 40 WITH r LIMIT 15 DELETE r");
                assertFollowsWithoutRebuild(sparsifier);
            }
        }
    }

    private static void assertFollowsWithoutRebuild(Maintained graph) {
        if (graph.keys().containsKey("sparsify")) {
            assertThat(graph.await().rebuilds()).isZero();
            assertThat(graph.call("audit").row()).containsEntry("exact", true);
            graph.assertRelatedIsExact();
        } else {
            graph.assertFollowsWithoutRebuild();
        }
    }

    private static Map<String, Object> keys(String name) {
        Map<String, Object> keys = config(
                "relationshipTypes",
                List.of("G"),
                "nodeLabels",
                List.of("N"),
                "defaultWeight",
                2.0,
                "method",
                name,
                "epsilon",
                0.8,
                "randomSeed",
                7L,
                "concurrency",
                1L,
                "writeRelationshipType",
                name,
                "writeProperty",
                "kept");
        if (name.equals("signed")) {
            keys.putAll(map("method", "sketch", "signed", true, "relationshipWeightProperty", "tie"));
        }
        if (List.of("filtered", "COUNT", "COSINE", "NEWMAN", "alone", "weighted", "shared")
                .contains(name)) {
            keys.put("method", "resistance");
        }
        if (List.of("COUNT", "COSINE", "NEWMAN").contains(name)) {
            keys.putAll(map("cooccurrence", name.equals("COUNT") ? "SOURCE" : "TARGET", "similarity", name));
        }
        if (List.of("filtered", "COSINE").contains(name)) {
            keys.putAll(map("aggregation", "MAX", "relationshipFilter", map("tie", map("min", 0L))));
        }
        if (name.equals("alone")) {
            keys.keySet().removeAll(List.of("epsilon", "writeRelationshipType", "writeProperty"));
            keys.put("sparsify", false);
        }
        if (name.equals("weighted")) {
            keys.put("typeWeights", map("G", 2.5));
        }
        if (name.equals("shared")) {
            keys.put("readers", List.of("analyst", "shop"));
        }
        return keys;
    }

    /** A checkpoint belongs to one store, so the stored one is given this store's stamp. */
    private static byte[] restamped(byte[] stored, byte[] current) {
        System.arraycopy(current, STAMP_START, stored, STAMP_START, STAMP_LENGTH);
        return withChecksum(stored);
    }

    static byte[] withChecksum(byte[] stored) {
        CRC32C checksum = new CRC32C();
        checksum.update(stored, 0, stored.length - Integer.BYTES);
        return ByteBuffer.wrap(stored)
                .putInt(stored.length - Integer.BYTES, (int) checksum.getValue())
                .array();
    }
}
