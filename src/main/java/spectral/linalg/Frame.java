package spectral.linalg;

import java.util.random.RandomGenerator;
import spectral.api.Internal;
import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * The basis in which vectors are written, and a positive definite matrix P on it that is near a Laplacian and cheap to
 * invert. Any thread may use it.
 */
public interface Frame {
    Grounding grounding();

    /** Writes P⁻¹ times the demand into x. */
    void solve(Job job, double[] demand, double[] x);

    /** Writes a Gaussian demand whose covariance is exactly P. */
    void draw(Job job, RandomGenerator random, double[] demand);

    /** The cheapest that suits the graph: by its degrees, by clusters, or by a factor in the job's arena. */
    static Frame of(Job job, Graph graph, long seed) {
        return of(job, graph, false, seed);
    }

    /** Where steps are expensive, it is a factor unless the degrees take no more of them. */
    @Internal
    static Frame of(Job job, Graph graph, boolean expensiveSteps, long seed) {
        Grounding grounding = Grounding.of(job, graph);
        Mixing mixing = expensiveSteps
                ? Mixing.byDegrees(job, graph, grounding, Mixing.ENERGY_LEFT_FOR_FRAME, seed)
                : Mixing.find(job, graph, grounding, Mixing.ENERGY_LEFT_FOR_FRAME, seed);
        return mixing != null && !(expensiveSteps && mixing.hasSlowModes())
                ? mixing.frame()
                : of(Preconditioner.of(job, graph, grounding, seed));
    }

    /** @deprecated A certificate chooses its own. */
    @Deprecated
    static Frame forFewSteps(Job job, Graph graph, long seed) {
        return of(job, graph, true, seed);
    }

    /** The degrees alone, for a flat grounding. */
    static Frame ofDegrees(Graph graph, Grounding grounding) {
        return ClusterFrame.ofDegrees(graph.degrees(), grounding);
    }

    static Frame of(Preconditioner factored) {
        return new Frame() {
            @Override
            public Grounding grounding() {
                return factored.grounding();
            }

            @Override
            public void solve(Job job, double[] demand, double[] x) {
                System.arraycopy(demand, 0, x, 0, x.length);
                factored.factor().solve(job, x);
            }

            @Override
            public void draw(Job job, RandomGenerator random, double[] demand) {
                factored.factor().drawDemand(job, random, demand);
            }
        };
    }
}
