package spectral.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.PartitionedScan;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.kernel.api.ExecutionContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.NumberValue;

/** What the benchmarks need inside a server. It goes in as a plugin of its own. */
public final class BenchProcedures {
    @Context
    public Transaction transaction;

    /** One edge. */
    public record EdgeRow(long source, long target, double weight) {}

    /** What a scan saw. */
    public record ScanRow(long relationshipCount, double totalWeight) {}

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

    @Procedure(name = "bench.scan", mode = Mode.READ)
    @Description("Reads every relationship's weight with kernel cursors, and keeps nothing.")
    public Stream<ScanRow> scan(@Name("threads") long threads) {
        KernelTransaction kernel = ((InternalTransaction) transaction).kernelTransaction();
        PropertySelection weight =
                PropertySelection.selection(kernel.tokenRead().propertyKey("weight"));
        PartitionedScan<RelationshipScanCursor> scan =
                kernel.dataRead().allRelationshipsScan(64, kernel.cursorContext());
        List<ExecutionContext> contexts =
                Stream.generate(kernel::createExecutionContext).limit(threads).toList();
        List<CompletableFuture<ScanRow>> parts = contexts.stream()
                .map(context -> CompletableFuture.supplyAsync(
                        () -> drain(scan, context, weight), task -> new Thread(task).start()))
                .toList();
        ScanRow all = parts.stream()
                .map(CompletableFuture::join)
                .reduce(
                        new ScanRow(0, 0),
                        (a, b) ->
                                new ScanRow(a.relationshipCount + b.relationshipCount, a.totalWeight + b.totalWeight));
        contexts.forEach(ExecutionContext::close);
        return Stream.of(all);
    }

    private static ScanRow drain(
            PartitionedScan<RelationshipScanCursor> scan, ExecutionContext context, PropertySelection weight) {
        long count = 0;
        double sum = 0;
        try (RelationshipScanCursor relationship = context.cursors()
                        .allocateRelationshipScanCursor(context.cursorContext(), context.memoryTracker());
                PropertyCursor property =
                        context.cursors().allocatePropertyCursor(context.cursorContext(), context.memoryTracker())) {
            while (scan.reservePartition(relationship, context)) {
                for (; relationship.next(); count++) {
                    relationship.properties(property, weight);
                    sum += property.next() ? ((NumberValue) property.propertyValue()).doubleValue() : 0;
                }
            }
        }
        context.complete();
        return new ScanRow(count, sum);
    }
}
