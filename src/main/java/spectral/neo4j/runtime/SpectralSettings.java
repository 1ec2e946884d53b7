package spectral.neo4j.runtime;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.Description;
import org.neo4j.configuration.SettingConstraints;
import org.neo4j.configuration.SettingImpl;
import org.neo4j.configuration.SettingValueParsers;
import org.neo4j.configuration.SettingsDeclaration;
import org.neo4j.graphdb.config.Setting;

/** The plugin's entries in {@code neo4j.conf}. Neo4j allows only a few prefixes, hence {@code server.}. */
public final class SpectralSettings implements SettingsDeclaration {
    @Description("The most off-heap memory that all of Spectral's work may hold together. The default is a quarter of"
            + " the machine's or container's memory, or what the heap and the page cache leave if that is less.")
    public static final Setting<Long> MEMORY_LIMIT = SettingImpl.newBuilder(
                    "server.spectral.memory.limit", SettingValueParsers.BYTES, totalMemory() / 4)
            .addConstraint(SettingConstraints.min(0L))
            .build();

    @Description("How many updates may wait for one maintained sparsifier. Past that it is rebuilt from the store.")
    public static final Setting<Long> QUEUE_SIZE = SettingImpl.newBuilder(
                    "server.spectral.maintain.queue_size", SettingValueParsers.LONG, 1L << 20)
            .addConstraint(SettingConstraints.min(1L))
            .build();

    /** As it is set, or else a quarter of the memory, but no more than the heap and the page cache leave. */
    static long memoryLimit(Config config, long pageCacheBytes) {
        return config.isExplicitlySet(MEMORY_LIMIT)
                ? config.get(MEMORY_LIMIT)
                : defaultLimit(totalMemory(), Runtime.getRuntime().maxMemory() + pageCacheBytes);
    }

    static long defaultLimit(long totalBytes, long neo4jBytes) {
        return Math.max(0, Math.min(totalBytes / 4, totalBytes - neo4jBytes));
    }

    private static long totalMemory() {
        return ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
                ? system.getTotalMemorySize()
                : 4 * Runtime.getRuntime().maxMemory();
    }
}
