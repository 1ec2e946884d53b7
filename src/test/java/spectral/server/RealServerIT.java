package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import spectral.neo4j.runtime.SpectralSettings;

/** The built jar in the {@code plugins/} of a real server.  */
class RealServerIT {
    private static final int NODES = 200;
    // An error can follow the rows. A code alone is none, as Neo4j 2026 gives one in a notice about its older HTTP API.
    private static final String HTTP_ERROR = "\"errors\":[{";

    @Test
    void worksAsInstalled() throws IOException, InterruptedException {
        try (Neo4jServer server = Neo4jServer.launch("plugin-test", quickStock())) {
            createClique(server);
            assertSparsifies(server);
            Record stock = single(server, "CALL spectral.info()");
            assertThat(stock.get("kernels").asString()).startsWith("scalar");
            assertThat(Project.jar())
                    .hasFileName("spectral-" + stock.get("version").asString() + ".jar");
            assertThat(stock.get("gdsAvailable").asBoolean()).isFalse();
            assertThat(stock.get("offHeapBytes").asLong()).isZero();
            assertThat(stock.get("offHeapLimitBytes").asLong()).isPositive();
            assertServesBrowser(server);
            assertTakesIdsOverHttp(server);
            assertViewsOverHttp(server);
            ReleasedProcedures.assertKeptBy(server);
            assertStopsWithoutWarnings(server);
        }
    }

    @Tag("trial")
    @Test
    void takesItsSettingAndTheVectorApi() throws IOException {
        ServerSpec spec = quickStock()
                .withSetting("server.config.strict_validation.enabled", "true")
                .withSetting(SpectralSettings.MEMORY_LIMIT.name(), "512m")
                .withVectorApi();
        try (Neo4jServer server = Neo4jServer.launch("tuned-plugin-test", spec)) {
            createClique(server);
            assertSparsifies(server);
            Record tuned = single(server, "CALL spectral.info()");
            assertThat(tuned.get("kernels").asString()).startsWith("vector");
            assertThat(tuned.get("offHeapLimitBytes").asLong()).isEqualTo(512L << 20);

            assertStopsWithoutWarnings(server);
        }
    }

    /** No setting is changed. A short run spends more on the optimizing compiler than it gains from it. */
    private static ServerSpec quickStock() {
        return ServerSpec.stock().withJvmFlags("-XX:TieredStopAtLevel=1", "-XX:-AlwaysPreTouch");
    }

    private static void createClique(Neo4jServer server) {
        single(server, """
                UNWIND range(1, %d) AS id CREATE (n {id: id})
                WITH collect(n) AS nodes UNWIND nodes AS a UNWIND nodes AS b
                WITH a, b WHERE a.id < b.id
                CREATE (a)-[:SIMILAR {score: 2.0}]->(b) RETURN count(*)""".formatted(NODES));
    }

    private static void assertSparsifies(Neo4jServer server) {
        Record summary = single(server, """
                CALL spectral.sparsify.write({
                  relationshipTypes: 'SIMILAR', relationshipWeightProperty: 'score',
                  writeRelationshipType: 'SPARSE', epsilon: 0.5, randomSeed: 1, replace: true
                })""");
        Record written = single(server, "MATCH ()-[r:SPARSE]->() RETURN count(r) AS count, sum(r.weight) AS weight");

        long pairs = NODES * (NODES - 1) / 2;
        assertThat(summary.get("relationshipCount").asLong()).isEqualTo(pairs);
        assertThat(summary.get("epsilon").asDouble()).isBetween(0.01, 0.5);
        assertThat(written.get("count").asLong())
                .isEqualTo(summary.get("keptCount").asLong())
                .isBetween(NODES - 1L, 10L * NODES);
        // The total weight is half the Laplacian's trace, so it is within ε too.
        assertThat(written.get("weight").asDouble() / (2 * pairs)).isBetween(0.5, 1.5);
    }

    /** There a small whole number is not a long. */
    private static void assertTakesIdsOverHttp(Neo4jServer server) throws IOException, InterruptedException {
        String statement = """
                {"statements": [{"parameters": {"a": 0, "b": 1}, "statement":
                "CALL spectral.resistance.pairs([[$a, $b]], {relationshipTypes: 'SIMILAR'}) YIELD resistance RETURN round(resistance, 6)"}]}""";
        assertThat(post(server, "/db/neo4j/tx/commit", statement)).contains("\"row\":[" + 2.0 / NODES + "]");
    }

    private static void assertViewsOverHttp(Neo4jServer server) throws IOException, InterruptedException {
        String call =
                "\"statement\": \"CALL spectral.sparsify.view({relationshipTypes: 'SIMILAR', maxRelationships: 300, relationshipFilter: {score: {min: 2}}})\"";
        for (String answer : List.of(
                post(
                        server,
                        "/db/neo4j/tx/commit",
                        "{\"statements\": [{" + call + ", \"resultDataContents\": [\"row\", \"graph\"]}]}"),
                post(server, "/db/neo4j/query/v2", "{" + call + "}"))) {
            assertThat(answer)
                    .contains("\"KEPT\"", "\"originalWeight\":1.0", "\"id\":" + NODES)
                    .doesNotContain(HTTP_ERROR);
        }
        String refused = call.replace("300", "3");
        assertThat(post(server, "/db/neo4j/tx/commit", "{\"statements\": [{" + refused + "}]}"))
                .contains(HTTP_ERROR);
        assertThat(post(server, "/db/neo4j/query/v2", "{" + refused + "}")).contains(HTTP_ERROR);
    }

    private static String post(Neo4jServer server, String path, String json) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(server.browserUri().resolve(path))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json))
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }

    private static void assertServesBrowser(Neo4jServer server) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(server.browserUri()).build();
        assertThat(HttpClient.newHttpClient()
                        .send(request, HttpResponse.BodyHandlers.ofString())
                        .body())
                .contains("Neo4j Browser");
    }

    private static void assertStopsWithoutWarnings(Neo4jServer server) throws IOException {
        server.stop();
        assertThat(Files.readString(server.home().resolve("logs/console.log"))).contains("Stopped.");
        for (String log : List.of("console.log", "debug.log")) {
            // The checkout's own path may hold the plugin's name.
            String text = Files.readString(server.home().resolve("logs").resolve(log))
                    .replace(server.home().toString(), "");
            // An entry starts with its date, and includes its stack trace.
            assertThat(text.split("\\R(?=\\d{4}-|WARNING|\\{\"time\")"))
                    .as(log)
                    .hasSizeGreaterThan(1)
                    .filteredOn(entry -> entry.matches("(?s)(\\S+ \\S+ |.*?\"level\":\")?(WARN|ERROR).*"))
                    .noneMatch(entry -> entry.toLowerCase(Locale.ROOT).contains("spectral") || entry.contains("[s."));
        }
    }

    private static Record single(Neo4jServer server, String query) {
        try (Session session = server.driver().session()) {
            return session.run(query).single();
        }
    }
}
