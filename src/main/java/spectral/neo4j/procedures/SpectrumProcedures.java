package spectral.neo4j.procedures;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;

/** {@code spectral.fiedler.*}, {@code spectral.embedding.*} and {@code spectral.partition.*}. */
public final class SpectrumProcedures extends ProcedureContext {
    /** A node's entry of the Fiedler vector; null in a component that is left out, as in the rows below. */
    public record FiedlerRow(@Nullable Node node, @Nullable Double value, long nodeId) {}

    /** A node's entries of the eigenvectors. */
    public record EmbeddingRow(
            @Nullable Node node, @Nullable List<Double> embedding, long nodeId) {}

    /** A node's part, from 0. */
    public record PartitionRow(
            @Nullable Node node, @Nullable Long side, long nodeId) {}

    @NotThreadSafe
    @Procedure(name = "spectral.fiedler.stream", mode = Mode.READ)
    @Description(
            "Returns each node's entry of the Fiedler vector, which orders the largest component along its weakest cut.")
    public Stream<FiedlerRow> fiedlerStream(@Name("config") Map<String, Object> map) {
        return SpectrumTask.FIEDLER.stream(
                context(),
                map,
                (spectrum, number, node, id) -> new FiedlerRow(node, SpectrumTask.value(spectrum, number), id));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.fiedler.stats", mode = Mode.READ)
    @Description("Returns the Laplacian's second eigenvalue on the largest component: how well it is connected.")
    public Stream<SpectrumSummary.Fiedler> fiedlerStats(@Name("config") Map<String, Object> map) {
        return SpectrumTask.FIEDLER.stats(context(), map, SpectrumSummary.Fiedler::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.fiedler.write", mode = Mode.WRITE)
    @Description("Writes each node's entry of the Fiedler vector as a property.")
    public Stream<SpectrumSummary.FiedlerWritten> fiedlerWrite(@Name("config") Map<String, Object> map) {
        return SpectrumTask.FIEDLER.write(context(), map, SpectrumSummary.FiedlerWritten::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.embedding.stream", mode = Mode.READ)
    @Description("Returns each node's entries of the Laplacian's lowest eigenvectors, for clustering or drawing.")
    public Stream<EmbeddingRow> embeddingStream(@Name("config") Map<String, Object> map) {
        return SpectrumTask.EMBEDDING.stream(
                context(),
                map,
                (spectrum, number, node, id) ->
                        new EmbeddingRow(node, boxed(SpectrumTask.point(spectrum, number)), id));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.embedding.stats", mode = Mode.READ)
    @Description("Returns the Laplacian's lowest eigenvalues on the large components.")
    public Stream<SpectrumSummary.Embedding> embeddingStats(@Name("config") Map<String, Object> map) {
        return SpectrumTask.EMBEDDING.stats(context(), map, SpectrumSummary.Embedding::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.embedding.write", mode = Mode.WRITE)
    @Description("Writes each node's entries of the Laplacian's lowest eigenvectors as a list property.")
    public Stream<SpectrumSummary.EmbeddingWritten> embeddingWrite(@Name("config") Map<String, Object> map) {
        return SpectrumTask.EMBEDDING.write(context(), map, SpectrumSummary.EmbeddingWritten::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.partition.stream", mode = Mode.READ)
    @Description("Returns each node's side of a cut of low conductance through the large components.")
    public Stream<PartitionRow> partitionStream(@Name("config") Map<String, Object> map) {
        return PartitionTask.PARTITION.stream(
                context(), map, (partition, number, node, id) -> new PartitionRow(node, partition.side(number), id));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.partition.stats", mode = Mode.READ)
    @Description("Returns the conductance of a spectral cut, beside Cheeger's lower bound for all cuts.")
    public Stream<SpectrumSummary.Partition> partitionStats(@Name("config") Map<String, Object> map) {
        return PartitionTask.PARTITION.stats(context(), map, SpectrumSummary.Partition::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.partition.write", mode = Mode.WRITE)
    @Description("Writes each node's side of a cut of low conductance as a property.")
    public Stream<SpectrumSummary.PartitionWritten> partitionWrite(@Name("config") Map<String, Object> map) {
        return PartitionTask.PARTITION.write(context(), map, SpectrumSummary.PartitionWritten::new);
    }

    private static @Nullable List<Double> boxed(double @Nullable [] point) {
        return point == null ? null : Arrays.stream(point).boxed().toList();
    }
}
