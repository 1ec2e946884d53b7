package spectral.neo4j.runtime;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import org.neo4j.configuration.Description;
import org.neo4j.configuration.SettingConstraints;
import org.neo4j.configuration.SettingImpl;
import org.neo4j.configuration.SettingValueParsers;
import org.neo4j.configuration.SettingsDeclaration;
import org.neo4j.graphdb.config.Setting;

/** The plugin's entries in {@code neo4j.conf}. Neo4j allows only a few prefixes, hence {@code server.}. */
public final class SpectralSettings implements SettingsDeclaration {
    @Description("The most off-heap memory that all of Spectral's work may hold together. The default is a quarter of"
            + " the machine's or container's memory.")
    public static final Setting<Long> MEMORY_LIMIT = SettingImpl.newBuilder(
                    "server.spectral.memory.limit", SettingValueParsers.BYTES, defaultMemoryLimit())
            .addConstraint(SettingConstraints.min(0L))
            .build();

    @Description("How many updates may wait for one maintained sparsifier. Past that it is rebuilt from the store.")
    public static final Setting<Long> QUEUE_SIZE = SettingImpl.newBuilder(
                    "server.spectral.maintain.queue_size", SettingValueParsers.LONG, 1L << 20)
            .addConstraint(SettingConstraints.min(1L))
            .build();

    /** Neo4j's own defaults for heap and page cache leave more than a third of the memory free. */
    private static long defaultMemoryLimit() {
        return ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
                ? system.getTotalMemorySize() / 4
                : Runtime.getRuntime().maxMemory();
    }
}
