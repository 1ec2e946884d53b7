package spectral.neo4j.runtime;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;
import org.neo4j.logging.Log;
import spectral.memory.MemoryBudget;

/** The state that all calls in one server share. */
public record Plugin(MemoryBudget budget, HeapAllowance heap, RunningJobs jobs, OutputTypes outputTypes, Log log) {

    Plugin(long offHeapLimit, Log log) {
        this(
                new MemoryBudget(offHeapLimit, "Raise `" + SpectralSettings.MEMORY_LIMIT.name() + "` in neo4j.conf."),
                new HeapAllowance(Runtime.getRuntime().maxMemory() / 2),
                new RunningJobs(),
                new OutputTypes(),
                log);
    }

    public static String version() {
        try (InputStream file = Plugin.class.getResourceAsStream("/spectral/build.properties")) {
            Properties properties = new Properties();
            properties.load(file);
            return Objects.requireNonNull(properties.getProperty("version"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
