package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.testing.Queries.map;

import java.util.List;
import java.util.Map;
import spectral.testing.Queries;

/** Deletes a node of a maintained graph, makes a customer take its id, and holds every kind of call to leaving the customer alone. */
record ReusedId(Queries db, long id, long neighbour) {
    /** {@code hurry} may make Neo4j free its ids sooner. */
    static ReusedId force(Queries db, int deleted, int neighbour, Runnable hurry) {
        Map<String, Object> ids = db.rows(
                        "MATCH (a:N {i: $a}), (b:N {i: $b}) RETURN id(a) AS a, id(b) AS b",
                        "a",
                        deleted,
                        "b",
                        neighbour)
                .get(0);
        ReusedId reused = new ReusedId(db, (Long) ids.get("a"), (Long) ids.get("b"));
        db.rows("MATCH (n) WHERE id(n) = $id DETACH DELETE n", "id", reused.id);
        assertThat(reused.related("PAGERANK", false)).hasSize(10).doesNotContain(reused.id);
        TestDatabase.waitUntil(() -> {
            hurry.run();
            return db.rows(
                            "UNWIND range(1, 50) AS i CREATE (c:Customer {known: 'text', seed: 'text'}) RETURN id(c) AS id")
                    .contains(Map.of("id", reused.id));
        });
        return reused;
    }

    /** These are the calls that may answer from a graph that lags. */
    void assertNotRelated(boolean full) {
        for (String measure : List.of("PAGERANK", "WEIGHT")) {
            assertThat(related(measure, full)).isNotEmpty().doesNotContain(id);
        }
    }

    void assertLeftAlone(boolean full) {
        assertNotRelated(full);
        assertThat(call("related.stream", full, "sourceNodes", id)).isEmpty();
        Map<String, Map<String, Object>> analyses = Map.of(
                "communities",
                map("seedProperty", "seed"),
                "propagate",
                map("seedProperty", "known"),
                "closeness",
                map(),
                "fiedler",
                map(),
                "embedding",
                map("embeddingDimension", 2),
                "partition",
                map());
        analyses.forEach((name, keys) -> {
            keys.putAll(map("maintained", "s", "full", full));
            assertThat(db.rows(
                            "CALL spectral." + name + ".stream($keys) YIELD node RETURN labels(node) AS labels",
                            "keys",
                            keys))
                    .as(name)
                    .isNotEmpty()
                    .containsOnly(Map.of("labels", List.of("N")));
            keys.put("writeProperty", "result");
            // `communities` passes over a value that an earlier analysis happened to leave.
            db.rows("MATCH (n:N) REMOVE n.result");
            assertThat((Long) db.rows("CALL spectral." + name + ".write($keys)", "keys", keys)
                            .get(0)
                            .get("propertiesWritten"))
                    .as(name)
                    .isPositive();
        });
        for (String procedure : List.of("sparsify.stream", "resistance.stream")) {
            assertThat(call(procedure, false))
                    .as(procedure)
                    .isNotEmpty()
                    .noneMatch(row -> row.get("sourceNodeId").equals(id)
                            || row.get("targetNodeId").equals(id));
        }
        assertThat(db.rows(
                                "CALL spectral.resistance.pairs([[$a, $b]], {maintained: 's', full: $full})",
                                "a",
                                id,
                                "b",
                                neighbour,
                                "full",
                                full)
                        .get(0))
                .containsEntry("resistance", Double.POSITIVE_INFINITY);
        assertThat((Long) call("sparsify.write", false, "writeRelationshipType", "OUT", "replace", true)
                        .get(0)
                        .get("relationshipsWritten"))
                .isPositive();
        assertThat(db.rows("MATCH (c:Customer) WHERE c.result IS NOT NULL OR EXISTS { (c)--() } RETURN c"))
                .isEmpty();
    }

    private List<Object> related(String measure, boolean full) {
        return db
                .rows(
                        "CALL spectral.related.stream({maintained: 's', full: $full, sourceNodes: $id, measure: $measure, topK: $topK}) YIELD node RETURN node, id(node) AS id",
                        "full",
                        full,
                        "id",
                        neighbour,
                        "measure",
                        measure,
                        "topK",
                        measure.equals("WEIGHT") ? 10_000 : 10)
                .stream()
                .map(row -> row.get("id"))
                .toList();
    }

    private List<Map<String, Object>> call(String procedure, boolean full, Object... entries) {
        Map<String, Object> keys = map("maintained", "s", "full", full);
        keys.putAll(map(entries));
        return db.rows("CALL spectral." + procedure + "($keys)", "keys", keys);
    }
}
