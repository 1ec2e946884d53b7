package spectral.neo4j.procedures;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.analysis.Parts;
import spectral.analysis.Spectrum;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.SummaryFigures;

/** The summaries of the procedures that leave small components out. Neo4j wants a class for each set of columns. */
public class SpectrumSummary extends IterativeSummary {
    public final long nodesLeftOut;

    SpectrumSummary(SummaryFigures figures, Spectrum spectrum) {
        super(figures, spectrum.convergence());
        nodesLeftOut = spectrum.nodesLeftOut();
    }

    /** Of a Fiedler vector. */
    public static class Fiedler extends SpectrumSummary {
        public final @Nullable Double eigenvalue;

        Fiedler(SummaryFigures figures, Spectrum spectrum) {
            super(figures, spectrum);
            eigenvalue = spectrum.values().length == 0 ? null : spectrum.values()[0];
        }
    }

    /** The same, after writing. */
    public static final class FiedlerWritten extends Fiedler {
        public final long writeMillis;
        public final long propertiesWritten;

        FiedlerWritten(SummaryFigures figures, Spectrum spectrum, CallOutput.Written written) {
            super(figures, spectrum);
            writeMillis = written.millis();
            propertiesWritten = written.count();
        }
    }

    /** Of an embedding. */
    public static class Embedding extends SpectrumSummary {
        public final List<Double> eigenvalues;

        Embedding(SummaryFigures figures, Spectrum spectrum) {
            super(figures, spectrum);
            eigenvalues = Arrays.stream(spectrum.values()).boxed().toList();
        }
    }

    /** The same, after writing. */
    public static final class EmbeddingWritten extends Embedding {
        public final long writeMillis;
        public final long propertiesWritten;

        EmbeddingWritten(SummaryFigures figures, Spectrum spectrum, CallOutput.Written written) {
            super(figures, spectrum);
            writeMillis = written.millis();
            propertiesWritten = written.count();
        }
    }

    /** Of a cut. */
    public static class Partition extends SpectrumSummary {
        public final @Nullable Double conductance;
        public final @Nullable Double cutWeight;
        public final @Nullable Double lowerBound;

        Partition(SummaryFigures figures, PartitionTask.Partition partition) {
            super(figures, partition.spectrum());
            Parts cut = partition.cut();
            conductance = cut == null ? null : cut.conductance();
            cutWeight = cut == null ? null : cut.cutWeight();
            lowerBound = partition.lowerBound();
        }
    }

    /** The same, after writing. */
    public static final class PartitionWritten extends Partition {
        public final long writeMillis;
        public final long propertiesWritten;

        PartitionWritten(SummaryFigures figures, PartitionTask.Partition partition, CallOutput.Written written) {
            super(figures, partition);
            writeMillis = written.millis();
            propertiesWritten = written.count();
        }
    }
}
