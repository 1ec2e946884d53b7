package spectral.linalg;

import java.util.random.RandomGenerator;
import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * The basis in which vectors are written, and a positive definite matrix P on it that is near a Laplacian and cheap to
 * invert. Any thread may use it.
 */
public interface Preconditioner {
    Grounding grounding();

    /** About the lowest eigenvalue of P⁻¹·L above 0, where P is the degrees alone and that has been measured. Else it is 0. */
    default double gapByDegrees() {
        return 0;
    }

    /** Writes P⁻¹ times the demand into x. */
    void solve(Job job, double[] demand, double[] x);

    /** Writes a Gaussian demand whose covariance is exactly P. */
    void draw(Job job, RandomGenerator random, double[] demand);

    /**
     * The cheapest that suits the graph: by its degrees, by clusters, or by a factor in the job's arena. Where steps are expensive, it is a factor unless the degrees take no more of them. */
    static Preconditioner of(Job job, Graph graph, boolean expensiveSteps, long seed) {
        Grounding grounding = Grounding.of(job, graph);
        Laplacian laplacian = new Laplacian(graph);
        Mixing mixing = expensiveSteps
                ? Mixing.byDegrees(job, laplacian, grounding, Mixing.ENERGY_LEFT_FOR_SOLVER, seed)
                : Mixing.find(job, laplacian, grounding, Mixing.ENERGY_LEFT_FOR_SOLVER, seed);
        return mixing != null && !(expensiveSteps && mixing.hasSlowModes())
                ? mixing
                : ApproximateCholesky.of(job, graph, grounding, seed);
    }

    /** The degrees alone, for a flat grounding. */
    static Preconditioner ofDegrees(Graph graph, Grounding grounding) {
        return ClusterPreconditioner.ofDegrees(graph.degrees(), grounding);
    }
}
