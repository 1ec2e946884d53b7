package spectral.certificate;

import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Grounding;
import spectral.operator.StoredOperator;

/**
 * Forwards to a released {@link Energy}. What that lacks, and no certificate asks for, is taken from a graph like it.
 *
 * @deprecated Only for released types.
 */
@Deprecated
final class EnergyOperator extends StoredOperator {
    private final Energy energy;

    EnergyOperator(Energy energy, Graph like) {
        super(like);
        this.energy = energy;
    }

    @Override
    public void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
        energy.multiply(job, grounding, x, y);
    }

    @Override
    public long workPerPass() {
        return energy.workPerPass();
    }

    @Override
    public boolean isStreamed() {
        return energy.isRead();
    }

    @Override
    public @Nullable Graph approximation(Job job, long seed) {
        return energy.standIn(job, seed);
    }
}
