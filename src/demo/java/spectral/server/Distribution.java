package spectral.server;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * One line of Neo4j releases.
 *
 * @param serverPom the pom in {@code src/demo/servers} that lists the server's libraries
 * @param gdsPom the pom there that lists the matching OpenGDS
 * @param settings those that stop this line from calling out, and those in which its stock file differs from the built-in defaults
 */
public record Distribution(
        String serverPom, String gdsPom, String mainClass, Path javaHome, Map<String, String> settings) {
    /** Neo4j Community 5.26 on the JDK that runs this code. */
    private static final Distribution NEO4J_5_26 = new Distribution(
            "neo4j-5.26.xml",
            "gds-2.13.xml",
            "org.neo4j.server.CommunityEntryPoint",
            Path.of(System.getProperty("java.home")),
            Map.of("dbms.usage_report.enabled", "false", "client.allow_telemetry", "false"));

    /** 5.26, unless {@code -Dspectral.jdk25} names the JDK on which to run 2026.10. */
    public static Distribution chosen() {
        return chosen("neo4j-2026.10.xml", Map.of("server.fleet_discovery.enabled", "false"));
    }

    /** The same, but with 2026.01 in place of 2026.10, for which no OpenGDS is published. */
    public static Distribution chosenForGds() {
        return chosen("neo4j-2026.01.xml", Map.of());
    }

    private static Distribution chosen(String newerPom, Map<String, String> newerSettings) {
        String jdk = System.getProperty("spectral.jdk25", "");
        if (jdk.isEmpty()) {
            return NEO4J_5_26;
        }
        Map<String, String> settings = new TreeMap<>(NEO4J_5_26.settings);
        settings.putAll(newerSettings);
        settings.put("dbms.fleet_manager.enabled", "false");
        settings.put("db.query.default_language", "CYPHER_25");
        return new Distribution(newerPom, "gds-2.26.xml", "org.neo4j.server.Neo4jCommunity", Path.of(jdk), settings);
    }
}
