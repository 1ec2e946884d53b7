package spectral.sparsify;

import java.util.Arrays;
import spectral.graph.EdgeList;
import spectral.graph.Job;

/**
 * Finds a factor xᵤ for each node such that weights w·xᵤ·xᵥ give the nodes wanted degrees, by Sinkhorn's iteration. That
 * removes the diagonal of a sample's error, which is about half of it. The factors are clamped, so a degree that the
 * sample cannot reach is only approached.
 */
public final class DegreeMatching {
    private static final int MOST_ROUNDS = 30;
    private static final double LARGEST_FACTOR = 2.5;

    private DegreeMatching() {}

    /** Stops once every degree is within {@code tolerance} of the wanted one, relatively. */
    public static double[] factors(Job job, EdgeList edges, double[] degrees, double tolerance) {
        double[] factors = new double[degrees.length];
        double[] sums = new double[degrees.length];
        Arrays.fill(factors, 1);
        double largestChange = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS && largestChange > tolerance / 2; round++) {
            sumNeighbours(job, edges, factors, sums);
            largestChange = 0;
            for (int node = 0; node < degrees.length; node++) {
                if (sums[node] > 0 && degrees[node] > 0) {
                    double damped = Math.sqrt(factors[node] * (degrees[node] / sums[node]));
                    double factor = Math.max(1 / LARGEST_FACTOR, Math.min(LARGEST_FACTOR, damped));
                    largestChange = Math.max(largestChange, Math.abs(factor / factors[node] - 1));
                    factors[node] = factor;
                }
            }
        }
        return factors;
    }

    /** Reweighs the sampled edges so that, together with the certain ones, they give the wanted degrees. */
    public static void match(Job job, EdgeList certain, EdgeList sampled, double[] degrees) {
        double[] missing = degrees.clone();
        for (long edge = 0; edge < certain.size(); edge++) {
            missing[certain.source(edge)] -= certain.weight(edge);
            missing[certain.target(edge)] -= certain.weight(edge);
        }
        // A remainder this small is rounding noise, and must not steer the weak edges that make it up.
        Arrays.setAll(missing, node -> missing[node] > 1e-6 * degrees[node] ? missing[node] : 0);
        double[] factors = factors(job, sampled, missing, 1e-3);
        for (long edge = 0; edge < sampled.size(); edge++) {
            sampled.setWeight(
                    edge, sampled.weight(edge) * factors[sampled.source(edge)] * factors[sampled.target(edge)]);
        }
    }

    private static void sumNeighbours(Job job, EdgeList edges, double[] factors, double[] sums) {
        Arrays.fill(sums, 0);
        for (long edge = 0; edge < edges.size(); edge++) {
            job.tick(edge);
            int source = edges.source(edge);
            int target = edges.target(edge);
            sums[source] += edges.weight(edge) * factors[target];
            sums[target] += edges.weight(edge) * factors[source];
        }
    }
}
