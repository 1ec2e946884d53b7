package spectral.neo4j.procedures;

import org.jspecify.annotations.Nullable;
import spectral.neo4j.call.SummaryFigures;
import spectral.sparsify.Measurement;
import spectral.sparsify.Sparsifier;

/** The summary of a small graph and how well it stands for the input. */
public class MeasuredSummary extends Summary {
    public final long keptCount;
    public final @Nullable Double epsilon;
    public final @Nullable Double lambdaMin;
    public final @Nullable Double lambdaMax;

    MeasuredSummary(SummaryFigures figures, Sparsifier result) {
        super(figures);
        Measurement measurement = result.measurement();
        keptCount = result.graph().edgeCount();
        epsilon = measurement == null ? null : measurement.epsilon();
        lambdaMin = measurement == null ? null : measurement.lambdaMin();
        lambdaMax = measurement == null ? null : measurement.lambdaMax();
    }

    /** The same, after writing. */
    public static final class Written extends MeasuredSummary {
        public final long writeMillis;
        public final long relationshipsWritten;

        Written(SummaryFigures figures, Sparsifier result, long writeMillis) {
            super(figures, result);
            this.writeMillis = writeMillis;
            relationshipsWritten = keptCount;
        }
    }
}
