package spectral.neo4j.config;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** How a call runs, whatever it computes. */
public record RunConfig(long seed, long concurrency, boolean logProgress, boolean sudo) {
    public static final List<String> KEYS = List.of("randomSeed", "concurrency", "logProgress", "sudo");

    private static final int DEFAULT_CONCURRENCY =
            Math.min(4, Runtime.getRuntime().availableProcessors());

    public static RunConfig read(ConfigReader config) {
        // A drawn seed stays below 2^53, so that it survives a client that keeps numbers as doubles.
        long drawn = ThreadLocalRandom.current().nextLong(1L << 53);
        return new RunConfig(
                config.integer("randomSeed", Long.MIN_VALUE, drawn),
                config.integer("concurrency", 1, DEFAULT_CONCURRENCY),
                config.flag("logProgress", true),
                config.flag("sudo", false));
    }
}
