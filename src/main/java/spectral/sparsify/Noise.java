package spectral.sparsify;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.linalg.Preconditioner;
import spectral.linalg.Vectors;
import spectral.operator.GraphOperator;

/** The mean and the spread of the eigenvalues of D⁻¹·L_H in a preconditioner D, where that spread comes from sampling H and not from G. */
record Noise(GraphOperator candidate, Preconditioner preconditioner, double mean, double radius) {
    // Not derived. It only chooses a preconditioner, so it costs passes and never truth.
    private static final double MOST_SHARE_OF_GRAPH = 0.3;

    /** From one random vector and one pass. Null if G has much of the spread too. */
    static @Nullable Noise of(
            Job job, Preconditioner preconditioner, GraphOperator graph, GraphOperator candidate, long seed) {
        double[] demand = new double[candidate.nodeCount()];
        double[] x = new double[demand.length];
        preconditioner.draw(job, new SplittableRandom(seed), demand);
        preconditioner.solve(job, demand, x);
        Moments ofGraph = Moments.of(job.quiet(), preconditioner, graph, demand, x);
        Moments ofCandidate = Moments.of(job, preconditioner, candidate, demand, x);
        // A semicircle's radius is twice its standard deviation.
        return ofGraph.relativeVariance < MOST_SHARE_OF_GRAPH * ofCandidate.relativeVariance
                ? new Noise(
                        candidate,
                        preconditioner,
                        ofCandidate.mean,
                        2 * ofCandidate.mean * Math.sqrt(ofCandidate.relativeVariance))
                : null;
    }

    ProbePreconditioner.Lift liftLow() {
        return new ProbePreconditioner.Lift(candidate, preconditioner, mean + 0.8 * radius, 0.5 * radius);
    }

    ProbePreconditioner.Lift liftHigh() {
        return new ProbePreconditioner.Lift(candidate, preconditioner, mean - 0.6 * radius, 0.6 * radius);
    }

    private record Moments(double mean, double relativeVariance) {
        static Moments of(Job job, Preconditioner preconditioner, GraphOperator operator, double[] demand, double[] x) {
            double[] image = new double[x.length];
            double[] solved = new double[x.length];
            operator.multiply(job, preconditioner.grounding(), new double[][] {x}, new double[][] {image});
            double length = Vectors.dot(x, demand);
            double mean = Vectors.dot(x, image) / length;
            Vectors.divide(image, mean);
            Vectors.addScaled(image, -1, demand);
            preconditioner.solve(job, image, solved);
            return new Moments(mean, Math.abs(Vectors.dot(image, solved)) / length);
        }
    }
}
