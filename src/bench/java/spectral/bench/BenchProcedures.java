package spectral.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** What the benchmarks need inside a server. It goes in as a plugin of its own. */
public final class BenchProcedures {
    /** One edge. */
    public record EdgeRow(long source, long target, double weight) {}

    /** A size. */
    public record BytesRow(long bytes) {}

    /** A count. */
    public record CountRow(long count) {}

    @Procedure(name = "bench.liveHeap", mode = Mode.READ)
    @Description("The heap in use after a full collection.")
    public Stream<BytesRow> liveHeap() throws JMException {
        // Neo4j's stock flags turn System.gc() off.
        ManagementFactory.getPlatformMBeanServer()
                .invoke(
                        new ObjectName("com.sun.management:type=DiagnosticCommand"),
                        "gcRun",
                        new Object[0],
                        new String[0]);
        return Stream.of(new BytesRow(
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed()));
    }

    @Procedure(name = "bench.backgroundThreads", mode = Mode.READ)
    @Description("How many decodes and measurements are running.")
    public Stream<CountRow> backgroundThreads() {
        return Stream.of(new CountRow(Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().matches("spectral-(decode|embed|measure)"))
                .count()));
    }

    @Procedure(name = "bench.edges", mode = Mode.READ)
    @Description("Reads an EdgeFile.")
    public Stream<EdgeRow> edges(@Name("file") String file) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(Path.of(file)));
        return IntStream.range(0, bytes.capacity() / 16)
                .mapToObj(edge -> new EdgeRow(
                        bytes.getInt(16 * edge), bytes.getInt(16 * edge + 4), bytes.getDouble(16 * edge + 8)));
    }
}
