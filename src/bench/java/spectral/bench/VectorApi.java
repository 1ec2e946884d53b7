package spectral.bench;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link KernelCases} in JVMs with stock flags, and with the Vector API. */
final class VectorApi {
    private VectorApi() {}

    static Report measure(BenchOptions options) throws IOException {
        Report report =
                new Report("The Vector API against stock flags", "Graph | Work | Stock | Vector API | Speed-up");
        try {
            shareClassPath();
            String settings = "-Dspectral.data=" + options.data();
            String threads = "-Dconcurrency=" + options.concurrency();
            List<RunResult> stock = run(options, settings, threads);
            List<RunResult> vector = run(options, settings, threads, "--add-modules=jdk.incubator.vector");
            for (int i = 0; i < stock.size(); i++) {
                report.row(
                        stock.get(i).getParams().getParam("name"),
                        "`%s` | %.2f ms | %.2f ms | %.2f",
                        stock.get(i).getPrimaryResult().getLabel(),
                        median(stock.get(i)),
                        median(vector.get(i)),
                        median(stock.get(i)) / median(vector.get(i)));
            }
        } catch (RunnerException | URISyntaxException e) {
            throw new IOException("JMH could not run.", e);
        }
        return report;
    }

    /** JMH forks with this JVM's class path, which under Maven is only Maven's. */
    private static void shareClassPath() throws URISyntaxException {
        if (VectorApi.class.getClassLoader() instanceof URLClassLoader loader) {
            List<String> entries = new ArrayList<>();
            for (URL url : loader.getURLs()) {
                entries.add(Path.of(url.toURI()).toString());
            }
            System.setProperty("java.class.path", String.join(File.pathSeparator, entries));
        }
    }

    private static List<RunResult> run(BenchOptions options, String... flags) throws RunnerException {
        Options jmh = new OptionsBuilder()
                .include(KernelCases.class.getName())
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MILLISECONDS)
                .warmupIterations(2)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(options.runs())
                .measurementTime(TimeValue.seconds(1))
                .forks(1)
                .jvmArgs(flags)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        return List.copyOf(new Runner(jmh).run());
    }

    private static double median(RunResult result) {
        return result.getPrimaryResult().getStatistics().getPercentile(50);
    }
}
