package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;
import static spectral.neo4j.TestDatabase.waitUntil;
import static spectral.testing.Queries.map;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spectral.testing.Graphs;
import spectral.testing.Queries;
import spectral.testing.Threads;

@Timeout(240)
class FilterTest {
    private static final String PROPERTIES = """
            MATCH (a)-[r:G]->(b) WITH r, a.i * 7 + b.i AS k
            SET r.rating = [1, 2.5, 4, 4.0, 5, 'five', null, 0.0 / 0.0][k % 8], r.channel = ['web', 'app', 'x', null][k / 8 % 4],
                r.paid = k % 3 = 0, r.day = date('2024-12-20') + duration({days: k % 30}), r.took = duration({hours: k % 2}),
                r.at = datetime('2025-01-01T00:00[Europe/Paris]') + duration({minutes: k})""";
    private static final Map<String, Object> GOOD = map("rating", map("min", 4), "channel", List.of("web", "app"));

    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {rating: 4}                                        | r.rating = 4
            {rating: {min: 2.5, max: 4}}                       | 2.5 <= r.rating <= 4
            {rating: {MAX: 4, min: null}, paid: true}          | r.rating <= 4 AND r.paid
            {rating: [5, 'five'], channel: {min: 'b'}}         | r.rating IN [5, 'five'] AND r.channel >= 'b'
            {channel: 'x', took: duration('PT1H')}             | r.channel = 'x' AND r.took = duration('PT1H')
            {day: {min: date('2025-01-01')}}                   | r.day >= date('2025-01-01')
            {at: {max: datetime('2025-01-01T01:00:30Z')}}      | r.at <= datetime('2025-01-01T01:00:30Z')
            """)
    void itReadsWhatCypherWouldMatch(String filter, String condition) {
        db.store(Graphs.complete(40));
        db.run(PROPERTIES);
        long expected = db.number("MATCH ()-[r:G]->() WHERE " + condition + " RETURN count(r)");
        assertThat(expected).isBetween(1L, 779L);
        for (String method : List.of("resistance", "streaming", "sketch")) {
            String call = method.equals("sketch") ? "maintain.start('s', " : "sparsify.stats(";
            assertThat(db.number(
                            "CALL spectral." + call + "{relationshipTypes: 'G', method: $method, relationshipFilter: "
                                    + filter + "}) YIELD relationshipCount RETURN relationshipCount",
                            "method",
                            method))
                    .isEqualTo(expected);
        }
        db.run("CALL spectral.resistance.write({relationshipTypes: 'G', writeProperty: 'R', relationshipFilter: "
                + filter + "})");
        assertThat(db.number("MATCH ()-[r:G]->() RETURN count(r.R)")).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {ratting: 4}                     | Did you mean `rating`
            {rating: {min: 5, max: 4}}       | `min` at most `max`
            {rating: {min: 1, max: 'z'}}     | of one type
            {rating: {above: 4}}             | only `min` and `max`
            {rating: {}}                     | no end
            {rating: []}                     | empty list
            {rating: null}                   | numbers, text
            {rating: [[4]]}                  | numbers, text
            {took: {min: duration('PT1H')}}  | no order
            {day: {min: '2025-01-01'}}       | type String, but the stored values have other types, such as 20
            4                                | a map
            """)
    void aBadFilterIsNamedAndNothingIsWritten(String filter, String words) {
        db.store(Graphs.complete(9));
        db.run(PROPERTIES);
        String keys = "{relationshipTypes: 'G', writeRelationshipType: 'H', relationshipFilter: " + filter + "})";
        assertThat(db.errorOf("CALL spectral.sparsify.write(" + keys)).contains(words);
        assertThat(db.errorOf("CALL spectral.maintain.start('s', " + keys)).contains(words);
        assertThat(db.count("H")).isZero();
    }

    @Test
    void aFilteredPropertyIsNeverWrittenOver() {
        db.store(Graphs.complete(9));
        db.run(PROPERTIES);
        assertThat(db.error("resistance.write", config("relationshipFilter", GOOD, "writeProperty", "rating")))
                .contains("'rating'", "never changed");
    }

    @Test
    void otherSourcesRefuseItAndACandidateIgnoresIt() {
        db.store(Graphs.complete(30));
        db.run(PROPERTIES);
        assertThat(db.error("sparsify.stats", map("graphName", "g", "relationshipFilter", GOOD)))
                .contains("gds.graph.filter");
        assertThat(db.error("sparsify.stats", map("maintained", "s", "relationshipFilter", GOOD)))
                .contains("`relationshipFilter`", "Give only one");
        db.call("sparsify.write", config("relationshipFilter", GOOD, "writeRelationshipType", "H"));
        assertThat(db.call("verify", config("relationshipFilter", GOOD, "candidateRelationshipType", "H"))
                        .get("epsilon")
                        .asDouble())
                .isLessThan(0.51);
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({"sketch,", "sketch, N", "bundle,", "resistance, N"})
    void aMaintainedOneStaysExactWhileCommitsMoveRelationshipsInAndOut(
            String method, String label, @TempDir Path home) {
        try (RestartableDatabase own = new RestartableDatabase(home)) {
            own.store(Graphs.random(70, 1, 1, 1));
            own.rows(PROPERTIES);
            Map<String, Object> filter = new HashMap<>(GOOD);
            filter.putAll(map(
                    "day",
                    map("max", LocalDate.of(2025, 1, 15)),
                    "at",
                    map("min", ZonedDateTime.parse("2025-01-01T00:10+01:00[Europe/Paris]")),
                    "paid",
                    List.of(true, false)));
            Maintained sparsifier;
            try (Raters raters = new Raters(own, 1)) {
                sparsifier = Maintained.start(own, "method", method, "nodeLabels", label, "relationshipFilter", filter);
                raters.awaitCommits(300);
                assertThat(sparsifier.call("audit").row()).containsEntry("exact", true);
            }
            Object configuration = sparsifier.assertFollows().row().get("configuration");
            own.stop();
            own.start();
            assertThat(sparsifier.await().row())
                    .containsEntry("configuration", configuration)
                    .containsEntry("rebuilds", 0L);
            try (Raters raters = new Raters(own, 2)) {
                raters.awaitCommits(200);
            }
            sparsifier.assertFollows();
        }
    }

    /** Two threads that change the filtered properties, alone and with the weight, and that create and delete. */
    private static final class Raters implements AutoCloseable {
        private static final List<String> CHANGES = List.of(
                "SET r.rating = $rating",
                "SET r.rating = $rating, r.channel = $channel",
                "SET r.channel = $channel, r.w = 1.5",
                "SET r.w = r.w * 1.5",
                "SET r.note = $channel",
                "DELETE r",
                "CREATE (a)-[s:G]->(b) SET s = properties(r), s.rating = $rating");

        private final AtomicLong commits = new AtomicLong();
        private final List<CompletableFuture<Void>> threads;
        private volatile boolean closed;

        Raters(Queries db, long seed) {
            threads = IntStream.range(0, 2)
                    .mapToObj(half -> Threads.run(() -> {
                        for (Random random = new Random(2 * seed + half); !closed; commits.incrementAndGet()) {
                            // Each thread has its own nodes, so that they never wait for each other.
                            db.rows(
                                    "MATCH (a {i: $a})-[r:G]->(b) WHERE b.i % 2 = a.i % 2 AND b.i % 5 = $b "
                                            + CHANGES.get(random.nextInt(CHANGES.size())),
                                    "a",
                                    2 * random.nextInt(30) + half,
                                    "b",
                                    random.nextInt(5),
                                    "rating",
                                    random.nextInt(9) == 0 ? null : 2 + random.nextInt(4),
                                    "channel",
                                    Arrays.asList("web", "app", "x", null).get(random.nextInt(4)));
                        }
                    }))
                    .toList();
        }

        void awaitCommits(int more) {
            long goal = commits.get() + more;
            waitUntil(() -> commits.get() >= goal || threads.stream().anyMatch(CompletableFuture::isDone));
        }

        @Override
        public void close() {
            closed = true;
            threads.forEach(CompletableFuture::join);
        }
    }

    @Test
    void aValueEqualsWhatCypherSaysItDoes() {
        String values = """
   [0, 0.0, -0.0, 1, 1.0, 9007199254740993, 9007199254740992.0, 1.0 / 0.0, 'a', '1', true, duration('P1D'), duration('PT24H'),
    datetime('2025-10-26T02:30+02:00[Europe/Paris]'), datetime('2025-10-26T02:30+01:00[Europe/Paris]'), datetime('2025-10-26T00:30Z'),
    datetime('2025-10-26T02:30+02:00'), time('12:00+01:00'), time('11:00Z'), date('2025-10-26'), localdatetime('2025-10-26T02:30')]""";
        db.run("UNWIND " + values + " AS v CREATE ()-[:G {v: v}]->()");
        Map.of("v", "r.v = v", "[v, 'other']", "r.v = v", "{min: v}", "r.v >= v", "{max: v}", "r.v <= v")
                .forEach((filter, condition) -> assertThat(db.rows("UNWIND " + values + " AS v WITH v WHERE "
                                + !filter.startsWith("{") + " OR NOT v IS :: DURATION"
                                + " CALL spectral.sparsify.stats({relationshipTypes: 'G', relationshipFilter: {v: "
                                + filter + "}}) YIELD relationshipCount AS read"
                                + " WITH v, read, size([()-[r:G]->() WHERE " + condition
                                + " | r]) AS matched WHERE read <> matched RETURN v, read, matched"))
                        .as(filter)
                        .isEmpty());
    }
}
