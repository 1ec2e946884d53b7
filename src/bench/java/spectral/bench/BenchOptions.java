package spectral.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import spectral.demo.BadInputException;
import spectral.server.ExtraPlugin;
import spectral.server.Project;
import spectral.server.ServerSpec;

/** The benchmarks' {@code -D} options. */
record BenchOptions(Path data, int runs, Duration round, int minutes, int concurrency, boolean vector) {
    /** The default of both plugins, and the most that OpenGDS allows. */
    private static final int MOST_THREADS = 4;

    static BenchOptions from(Properties properties) {
        String data = properties.getProperty("spectral.data", "");
        if (data.isEmpty() || !Files.isDirectory(Path.of(data))) {
            throw new BadInputException("-Dspectral.data must name the folder of public graphs, not '" + data + "'.");
        }
        int threads = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
        return new BenchOptions(
                Path.of(data),
                count(properties, "runs", 5, 1000),
                Duration.ofSeconds(count(properties, "seconds", 3, 600)),
                count(properties, "minutes", 10, 600),
                count(properties, "concurrency", threads, MOST_THREADS),
                !properties.getProperty("vector", "false").equalsIgnoreCase("false"));
    }

    /** The graphs that {@code -Dgraphs} names, or else a table's own. */
    static List<String> graphs(String usual) {
        return List.of(System.getProperty("graphs", usual).split(",", -1));
    }

    /** A server with GDS, whose page cache holds the largest store twice over. */
    ServerSpec server() throws IOException {
        ServerSpec spec = ServerSpec.stock()
                .withPlugins(Project.jar(), ExtraPlugin.of(BenchProcedures.class))
                .withGds()
                .withJvmFlags("-Xms4g", "-Xmx4g")
                .withSetting("server.memory.pagecache.size", "2g");
        return vector ? spec.withVectorApi() : spec;
    }

    /** A server without GDS, of which two fit in memory side by side. */
    ServerSpec smallServer() {
        ServerSpec spec =
                ServerSpec.stock().withJvmFlags("-Xms2g", "-Xmx2g").withSetting("server.memory.pagecache.size", "512m");
        return vector ? spec.withVectorApi() : spec;
    }

    private static int count(Properties properties, String key, int fallback, int most) {
        String text = properties.getProperty(key, Integer.toString(fallback));
        int count = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
        if (count < 1 || count > most) {
            throw new BadInputException("-D" + key + " must be from 1 to " + most + ", not '" + text + "'.");
        }
        return count;
    }
}
