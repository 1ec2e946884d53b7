package spectral.server;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a server runs: a distribution, the plugin, and whatever is added to the stock settings and JVM flags. */
public record ServerSpec(
        Distribution distribution, Path pluginJar, boolean gds, Map<String, String> settings, List<String> jvmFlags) {
    /** Neo4j 5.26 with the built jar in {@code plugins/}, and nothing else. */
    public static ServerSpec stock() {
        return stock(Distribution.NEO4J_5_26);
    }

    public static ServerSpec stock(Distribution distribution) {
        return new ServerSpec(distribution, Project.jar(), false, Map.of(), List.of());
    }

    /** Adds OpenGDS, and the permission that it needs. */
    public ServerSpec withGds() {
        return new ServerSpec(distribution, pluginJar, true, settings, jvmFlags)
                .withSetting("dbms.security.procedures.unrestricted", "gds.*");
    }

    public ServerSpec withSetting(String name, String value) {
        Map<String, String> more = new TreeMap<>(settings);
        more.put(name, value);
        return new ServerSpec(distribution, pluginJar, gds, Map.copyOf(more), jvmFlags);
    }

    public ServerSpec withJvmFlags(String... flags) {
        return new ServerSpec(
                distribution,
                pluginJar,
                gds,
                settings,
                Stream.concat(jvmFlags.stream(), Stream.of(flags)).toList());
    }

    public ServerSpec withVectorApi() {
        return withJvmFlags("--add-modules=jdk.incubator.vector");
    }
}
