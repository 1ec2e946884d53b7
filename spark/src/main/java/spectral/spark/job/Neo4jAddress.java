package spectral.spark.job;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.AuthToken;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import spectral.graph.InputException;

/** Where a database is. The login is not part of it: each process reads that from its own environment. */
record Neo4jAddress(String uri, @Nullable String database) implements Serializable {
    Neo4jAddress {
        if (uri.contains("@")) {
            throw new InputException("--neo4j may not hold a login. Put that in NEO4J_USERNAME and NEO4J_PASSWORD.");
        }
    }

    Driver connect() {
        String password = System.getenv("NEO4J_PASSWORD");
        AuthToken login = password == null
                ? AuthTokens.none()
                : AuthTokens.basic(System.getenv().getOrDefault("NEO4J_USERNAME", "neo4j"), password);
        return GraphDatabase.driver(
                uri,
                login,
                Config.builder()
                        .withTelemetryDisabled(true)
                        .withFetchSize(20_000)
                        .build());
    }

    /** In a cluster, a session that only reads may go to any server. */
    Session open(Driver driver, AccessMode mode) {
        SessionConfig.Builder config = SessionConfig.builder().withDefaultAccessMode(mode);
        return driver.session((database == null ? config : config.withDatabase(database)).build());
    }

    /** Only a type that Neo4j lists is searched, so one that was never used costs no scan. */
    boolean hasRelationships(String type, AccessMode mode) {
        try (Driver driver = connect();
                Session session = open(driver, mode)) {
            return knownTypes(mode).contains(type)
                    && session.run("MATCH ()-[:$($type)]->() RETURN 1 LIMIT 1", Map.<String, Object>of("type", type))
                            .hasNext();
        }
    }

    /** Those that have relationships, an index or a constraint. */
    List<String> knownTypes(AccessMode mode) {
        try (Driver driver = connect();
                Session session = open(driver, mode)) {
            return session.run("CALL db.relationshipTypes()")
                    .list(row -> row.get(0).asString());
        }
    }
}
