package spectral.neo4j.procedures;

import spectral.linalg.Convergence;
import spectral.neo4j.call.Analysis;
import spectral.neo4j.call.Facts;

/** The summary of an iteration. */
public class IterativeSummary extends Summary {
    public final long ranIterations;
    public final double residual;
    public final boolean didConverge;

    IterativeSummary(Facts facts, Convergence convergence) {
        super(facts);
        ranIterations = convergence.iterations();
        residual = convergence.residual();
        didConverge = convergence.converged();
    }

    /** The same, after writing. */
    public static final class Written extends IterativeSummary {
        public final long writeMillis;
        public final long propertiesWritten;

        Written(Facts facts, Convergence convergence, Analysis.Written written) {
            super(facts, convergence);
            writeMillis = written.millis();
            propertiesWritten = written.properties();
        }
    }
}
