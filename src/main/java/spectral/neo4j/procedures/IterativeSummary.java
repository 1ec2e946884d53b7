package spectral.neo4j.procedures;

import spectral.linalg.Convergence;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.SummaryFigures;

/** The summary of an iteration. */
public class IterativeSummary extends Summary {
    public final long ranIterations;
    public final double residual;
    public final boolean didConverge;

    IterativeSummary(SummaryFigures figures, Convergence convergence) {
        super(figures);
        ranIterations = convergence.iterations();
        residual = convergence.residual();
        didConverge = convergence.converged();
    }

    /** The same, after writing. */
    public static final class Written extends IterativeSummary {
        public final long writeMillis;
        public final long propertiesWritten;

        Written(SummaryFigures figures, Convergence convergence, CallOutput.Written written) {
            super(figures, convergence);
            writeMillis = written.millis();
            propertiesWritten = written.count();
        }
    }
}
