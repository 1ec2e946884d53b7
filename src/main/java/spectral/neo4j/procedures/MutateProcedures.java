package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import spectral.analysis.Spectrum;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.SummaryFigures;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.MutateConfig;
import spectral.neo4j.config.RunConfig;
import spectral.neo4j.config.SparsifyConfig;
import spectral.neo4j.gds.CatalogSource;
import spectral.neo4j.gds.CatalogWriter;
import spectral.sparsify.Sparsifier;

/** {@code spectral.*.mutate}: results that are added to the GDS graph that they were computed from. */
public final class MutateProcedures extends ProcedureContext {
    private static final List<List<String>> SPARSIFY_KEYS =
            List.of(GraphConfig.KEYS, RunConfig.KEYS, SparsifyConfig.KEYS, MutateConfig.KEYS);

    /** The summary of a sparsifier that was added. An undirected relationship counts once. */
    public static final class SparsifySummary extends MeasuredSummary {
        public final long mutateMillis;
        public final long relationshipsWritten;

        SparsifySummary(SummaryFigures figures, Sparsifier result, long mutateMillis) {
            super(figures, result);
            this.mutateMillis = mutateMillis;
            relationshipsWritten = keptCount;
        }
    }

    /** The summary of an embedding that was added. */
    public static final class EmbeddingSummary extends SpectrumSummary.Embedding {
        public final long mutateMillis;
        public final long nodePropertiesWritten;

        EmbeddingSummary(SummaryFigures figures, Spectrum spectrum, CallOutput.Written added) {
            super(figures, spectrum);
            mutateMillis = added.millis();
            nodePropertiesWritten = added.count();
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.sparsify.mutate", mode = Mode.READ)
    @Description("Sparsifies a GDS graph and adds the result to it as a weighted relationship type."
            + " Returns its size and measured epsilon.")
    public Stream<SparsifySummary> sparsify(@Name("config") Map<String, Object> map) {
        ConfigReader reader = new ConfigReader(map, SPARSIFY_KEYS);
        MutateConfig.requireGraphName(reader);
        SparsifyConfig config = SparsifyConfig.read(reader);
        CatalogSource source = context().catalogSource(config.graph());
        MutateConfig output = MutateConfig.read(reader);
        CatalogWriter writer = source.writer();
        writer.requireNewType(output.type());
        try (Call call = new Call(context(), "spectral.sparsify.mutate", config.run())) {
            Sparsified done = Sparsified.of(call, source, config);

            Sparsifier result = done.result();
            long millis = call.output()
                    .mutate(
                            writer.heapBytesForType(result.graph().edgeCount()),
                            job -> writer.addType(job, output, done.edges(), done.ids()));
            return Stream.of(new SparsifySummary(done.figures(call, reader), result, millis));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.embedding.mutate", mode = Mode.READ)
    @Description("Adds each node's entries of the Laplacian's lowest eigenvectors to a GDS graph, as a list property."
            + " Nodes of tiny components get zeros.")
    public Stream<EmbeddingSummary> embedding(@Name("config") Map<String, Object> map) {
        return SpectrumTask.EMBEDDING.mutate(context(), map, SpectrumTask::mutate, EmbeddingSummary::new);
    }
}
