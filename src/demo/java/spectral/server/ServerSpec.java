package spectral.server;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a server runs: a distribution, the plugins, and whatever is added to the stock settings and JVM flags. */
public record ServerSpec(
        Distribution distribution,
        List<Path> plugins,
        boolean gds,
        Map<String, String> settings,
        List<String> jvmFlags) {
    /** The chosen Neo4j with the built jar in {@code plugins/}, and nothing else. */
    public static ServerSpec stock() {
        return new ServerSpec(Distribution.chosen(), List.of(Project.jar()), false, Map.of(), List.of());
    }

    /** These jars, in place of the built one. */
    public ServerSpec withPlugins(Path... jars) {
        return new ServerSpec(distribution, List.of(jars), gds, settings, jvmFlags);
    }

    /** Adds OpenGDS and the permission that it needs, on a Neo4j that it supports. */
    public ServerSpec withGds() {
        return new ServerSpec(Distribution.chosenForGds(), plugins, true, settings, jvmFlags)
                .withSetting("dbms.security.procedures.unrestricted", "gds.*");
    }

    public ServerSpec withSetting(String name, String value) {
        Map<String, String> more = new TreeMap<>(settings);
        more.put(name, value);
        return new ServerSpec(distribution, plugins, gds, Map.copyOf(more), jvmFlags);
    }

    public ServerSpec withJvmFlags(String... flags) {
        return new ServerSpec(
                distribution,
                plugins,
                gds,
                settings,
                Stream.concat(jvmFlags.stream(), Stream.of(flags)).toList());
    }

    public ServerSpec withVectorApi() {
        return withJvmFlags("--add-modules=jdk.incubator.vector");
    }
}
