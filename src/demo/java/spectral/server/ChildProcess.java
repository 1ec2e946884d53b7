package spectral.server;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process whose output goes to a file, and which ends when this JVM does. */
public final class ChildProcess {
    private static final Duration STOP_LIMIT = Duration.ofMinutes(2);
    private static final int POLL_MILLIS = 100;
    private static final int LINES_SHOWN = 15;

    private final String name;
    private final Process process;
    private final Path log;

    private ChildProcess(String name, Process process, Path log) {
        this.name = name;
        this.process = process;
        this.log = log;
    }

    public static ChildProcess start(String name, ProcessBuilder builder, Path log) throws IOException {
        Process process =
                builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        ChildProcess child = new ChildProcess(name, process, log);
        Runtime.getRuntime().addShutdownHook(new Thread(child::stop));
        return child;
    }

    public void awaitExit() throws InterruptedException {
        process.waitFor();
    }

    public void awaitSuccess() throws IOException, InterruptedException {
        if (process.waitFor() != 0) {
            throw failure("failed");
        }
    }

    public void awaitOutput(String text, Duration limit) throws IOException, InterruptedException {
        long start = System.nanoTime();
        while (!output().contains(text)) {
            if (process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                throw failure("ended while starting");
            }
            if (System.nanoTime() - start > limit.toNanos()) {
                throw failure("did not start in " + limit.toSeconds() + " s");
            }
        }
    }

    /** Asks the process to end, and kills it only if it does not. */
    public void stop() {
        process.destroy();
        try {
            if (!process.waitFor(STOP_LIMIT.toSeconds(), TimeUnit.SECONDS)) {
                process.destroyForcibly().waitFor();
            }
        } catch (InterruptedException e) {
            process.destroyForcibly();
            Thread.currentThread().interrupt();
        }
    }

    public void askToStop() {
        process.destroy();
    }

    public void kill() throws InterruptedException {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly().waitFor();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }

    public String output() throws IOException {
        return new String(Files.readAllBytes(log), Charset.defaultCharset());
    }

    private ServerException failure(String what) throws IOException {
        List<String> lines =
                output().lines().filter(line -> !line.startsWith("\t")).toList();
        List<String> last = lines.subList(Math.max(0, lines.size() - LINES_SHOWN), lines.size());
        return new ServerException(name + " " + what + ". The end of " + log + ":\n" + String.join("\n", last));
    }
}
