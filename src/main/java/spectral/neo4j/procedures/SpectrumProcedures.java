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
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.analysis.Spectrum;
import spectral.neo4j.config.AnalysisConfig;

/** {@code spectral.fiedler.*}, {@code spectral.embedding.*} and {@code spectral.partition.*}. */
public final class SpectrumProcedures extends ProcedureContext {
    /** A node's entry of the Fiedler vector; null outside the largest component, as in the rows below. */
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
        AnalysisConfig config = AnalysisConfig.read(map, SpectrumRun.NEEDS, SpectrumRun.KEYS);
        SpectrumRun run = SpectrumRun.fiedler(config);
        try (Analysis analysis = new Analysis(this, "spectral.fiedler.stream", config)) {
            Spectrum spectrum = run.converged(analysis);
            return analysis.rowPerNode(node ->
                    new FiedlerRow(analysis.node(node), SpectrumRun.value(spectrum, node), analysis.nodeId(node)));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.fiedler.stats", mode = Mode.READ)
    @Description("Returns the Laplacian's second eigenvalue on the largest component: how well it is connected.")
    public Stream<SpectrumSummary.Fiedler> fiedlerStats(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, SpectrumRun.NEEDS, SpectrumRun.KEYS);
        SpectrumRun run = SpectrumRun.fiedler(config);
        try (Analysis analysis = new Analysis(this, "spectral.fiedler.stats", config)) {
            Spectrum spectrum = run.spectrum(analysis);
            return Stream.of(new SpectrumSummary.Fiedler(analysis.facts(), spectrum));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.fiedler.write", mode = Mode.WRITE)
    @Description("Writes each node's entry of the Fiedler vector as a property.")
    public Stream<SpectrumSummary.FiedlerWritten> fiedlerWrite(@Name("config") Map<String, Object> map) {
        AnalysisConfig config =
                AnalysisConfig.read(map, SpectrumRun.NEEDS, SpectrumRun.KEYS, AnalysisConfig.WRITE_PROPERTY);
        SpectrumRun run = SpectrumRun.fiedler(config);
        String property = config.writeProperty();
        try (Analysis analysis = new Analysis(this, "spectral.fiedler.write", config)) {
            Spectrum spectrum = run.converged(analysis);
            return Stream.of(new SpectrumSummary.FiedlerWritten(
                    analysis.facts(),
                    spectrum,
                    analysis.writeToNodes(property, node -> stored(SpectrumRun.value(spectrum, node)))));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.embedding.stream", mode = Mode.READ)
    @Description("Returns each node's entries of the Laplacian's lowest eigenvectors, for clustering or drawing.")
    public Stream<EmbeddingRow> embeddingStream(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, SpectrumRun.NEEDS, SpectrumRun.EMBEDDING_KEYS);
        SpectrumRun run = SpectrumRun.embedding(config);
        try (Analysis analysis = new Analysis(this, "spectral.embedding.stream", config)) {
            Spectrum spectrum = run.converged(analysis);
            return analysis.rowPerNode(node -> new EmbeddingRow(
                    analysis.node(node), boxed(SpectrumRun.point(spectrum, node)), analysis.nodeId(node)));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.embedding.stats", mode = Mode.READ)
    @Description("Returns the Laplacian's lowest eigenvalues on the largest component.")
    public Stream<SpectrumSummary.Embedding> embeddingStats(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, SpectrumRun.NEEDS, SpectrumRun.EMBEDDING_KEYS);
        SpectrumRun run = SpectrumRun.embedding(config);
        try (Analysis analysis = new Analysis(this, "spectral.embedding.stats", config)) {
            Spectrum spectrum = run.spectrum(analysis);
            return Stream.of(new SpectrumSummary.Embedding(analysis.facts(), spectrum));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.embedding.write", mode = Mode.WRITE)
    @Description("Writes each node's entries of the Laplacian's lowest eigenvectors as a list property.")
    public Stream<SpectrumSummary.EmbeddingWritten> embeddingWrite(@Name("config") Map<String, Object> map) {
        AnalysisConfig config =
                AnalysisConfig.read(map, SpectrumRun.NEEDS, SpectrumRun.EMBEDDING_KEYS, AnalysisConfig.WRITE_PROPERTY);
        SpectrumRun run = SpectrumRun.embedding(config);
        String property = config.writeProperty();
        try (Analysis analysis = new Analysis(this, "spectral.embedding.write", config)) {
            Spectrum spectrum = run.converged(analysis);
            return Stream.of(new SpectrumSummary.EmbeddingWritten(
                    analysis.facts(),
                    spectrum,
                    analysis.writeToNodes(property, node -> stored(SpectrumRun.point(spectrum, node)))));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.partition.stream", mode = Mode.READ)
    @Description("Returns each node's side of a cut of low conductance through the largest component.")
    public Stream<PartitionRow> partitionStream(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, SpectrumRun.NEEDS, SpectrumRun.PARTITION_KEYS);
        SpectrumRun run = SpectrumRun.partition(config);
        try (Analysis analysis = new Analysis(this, "spectral.partition.stream", config)) {
            SpectrumRun.Partition partition = run.cut(analysis);
            Analysis.requireConverged(
                    partition.spectrum().convergence(), run.options().maxIterations());
            return analysis.rowPerNode(node ->
                    new PartitionRow(analysis.node(node), SpectrumRun.side(partition, node), analysis.nodeId(node)));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.partition.stats", mode = Mode.READ)
    @Description("Returns the conductance of a spectral cut, beside Cheeger's lower bound for all cuts.")
    public Stream<SpectrumSummary.Partition> partitionStats(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, SpectrumRun.NEEDS, SpectrumRun.PARTITION_KEYS);
        SpectrumRun run = SpectrumRun.partition(config);
        try (Analysis analysis = new Analysis(this, "spectral.partition.stats", config)) {
            SpectrumRun.Partition partition = run.cut(analysis);
            return Stream.of(new SpectrumSummary.Partition(analysis.facts(), partition));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.partition.write", mode = Mode.WRITE)
    @Description("Writes each node's side of a cut of low conductance as a property.")
    public Stream<SpectrumSummary.PartitionWritten> partitionWrite(@Name("config") Map<String, Object> map) {
        AnalysisConfig config =
                AnalysisConfig.read(map, SpectrumRun.NEEDS, SpectrumRun.PARTITION_KEYS, AnalysisConfig.WRITE_PROPERTY);
        SpectrumRun run = SpectrumRun.partition(config);
        String property = config.writeProperty();
        try (Analysis analysis = new Analysis(this, "spectral.partition.write", config)) {
            SpectrumRun.Partition partition = run.cut(analysis);
            Analysis.requireConverged(
                    partition.spectrum().convergence(), run.options().maxIterations());
            return Stream.of(new SpectrumSummary.PartitionWritten(
                    analysis.facts(),
                    partition,
                    analysis.writeToNodes(property, node -> stored(SpectrumRun.side(partition, node)))));
        }
    }

    private static @Nullable List<Double> boxed(double @Nullable [] point) {
        return point == null ? null : Arrays.stream(point).boxed().toList();
    }

    private static @Nullable Value stored(@Nullable Object value) {
        return value == null ? null : Values.of(value);
    }
}
