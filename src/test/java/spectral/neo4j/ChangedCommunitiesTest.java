package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.graphdb.Transaction;
import spectral.testing.Graphs;
import spectral.testing.Queries;

/** {@code changedCommunityIds} against the members of two results. */
@Timeout(120)
class ChangedCommunitiesTest {
    private static final String WRITE =
            "CALL spectral.communities.write({relationshipTypes: 'G', maxCommunitySize: 5, includeIntermediateCommunities: $lists, seedProperty: 'c', writeProperty: 'c'}) YIELD changedCommunityIds RETURN changedCommunityIds";

    @Test
    void theyAreJustThoseWhoseMembersDifferAcrossARestart(@TempDir Path home) throws Exception {
        try (RestartableDatabase db = new RestartableDatabase(home)) {
            for (boolean lists : new boolean[] {true, false}) {
                db.rows("MATCH (n) DETACH DELETE n");
                db.store(Graphs.random(90, 0.03, 0, 1));
                Random random = new Random(1);
                db.rows(WRITE, "lists", lists);
                Map<Object, Object> before = members(db);
                for (int turn = 0; turn < 30; turn++) {
                    String change = List.of(
                                    "DETACH DELETE a",
                                    "MATCH (a)-[r]-() DELETE r",
                                    "CREATE (a)-[:G]->(b)",
                                    "CREATE (a)-[:G]->(b)",
                                    "CREATE (a)-[:G]->(:N {i: $fresh})")
                            .get(random.nextInt(5));
                    db.rows(
                            "MATCH (a {i: $a}), (b {i: $b}) WHERE a <> b " + change,
                            "a",
                            random.nextInt(90),
                            "b",
                            random.nextInt(90),
                            "fresh",
                            100 + turn);
                    if (lists && turn == 15) {
                        db.rows("MATCH (n)--() WITH n LIMIT 1 DETACH DELETE n");
                        db.stop();
                        db.start();
                    }
                    Object changed = db.rows(WRITE, "lists", lists).get(0).get("changedCommunityIds");
                    Map<Object, Object> after = members(db);
                    Map<Object, Object> last = before;
                    assertThat(changed)
                            .as("turn %d", turn)
                            .isEqualTo(Stream.concat(last.keySet().stream(), after.keySet().stream())
                                    .distinct()
                                    .filter(id -> !Objects.equals(last.get(id), after.get(id)))
                                    .sorted()
                                    .toList());
                    assertNoneAloneBesideRoom(db, lists);
                    before = after;
                }
            }
        }
    }

    @Test
    void aWriteThatIsRolledBackHidesNoChange() {
        TestDatabase db = TestDatabase.emptied();
        db.store(Graphs.complete(3).beside(Graphs.complete(3)));
        db.run(WRITE, "lists", false);
        long first = db.number("MATCH (n {i: 0}) WITH n, n.c AS c DETACH DELETE n RETURN c");
        for (boolean commits : new boolean[] {false, true}) {
            try (Transaction transaction = db.embedded().beginTx()) {
                transaction.createNode();
                assertThat(transaction.execute(WRITE, Map.of("lists", false)).next())
                        .containsValue(List.of(first));
                if (commits) {
                    transaction.commit();
                }
            }
        }
        assertThat(db.run(WRITE, "lists", false).get(0).get(0).asList()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"4, 3, 2", "11, 10, 2", "30, 5, 6"})
    void aCliqueFallsIntoAsFewPartsAsItsLimitAllows(int nodes, int limit, int parts) {
        TestDatabase db = TestDatabase.emptied();
        db.store(Graphs.complete(nodes));
        assertThat(db.run(
                        "CALL spectral.communities.stream($keys) YIELD communityId RETURN communityId, count(*)",
                        "keys",
                        config("maxCommunitySize", limit)))
                .hasSize(parts)
                .allMatch(row -> row.get(1).asInt() > 1);
    }

    private static Map<Object, Object> members(Queries db) {
        return db
                .rows(
                        "MATCH (n) WHERE (n)--() UNWIND n.c AS id WITH id, n ORDER BY n.i RETURN id, collect(n.i) AS members")
                .stream()
                .collect(Collectors.toMap(row -> row.get("id"), row -> row.get("members")));
    }

    private static void assertNoneAloneBesideRoom(Queries db, boolean lists) {
        if (lists) {
            assertThat(
                            db.rows(
                                    "MATCH (a)--(b) WHERE a.c[1..] = b.c[1..] AND COUNT { (n) WHERE n.c = a.c AND (n)--() } = 1 AND COUNT { (n) WHERE n.c = b.c AND (n)--() } < 5 RETURN a.i"))
                    .isEmpty();
        }
    }
}
