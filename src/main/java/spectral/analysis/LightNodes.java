package spectral.analysis;

import java.util.Arrays;
import java.util.stream.IntStream;
import spectral.linalg.ConjugateGradients;

/**
 * Puts outliers in their place in a normalized eigenvector. The iteration weighs each entry by its node's degree, so it
 * leaves that of a very light node almost free. The node's own equation sets it from its neighbours' entries.
 */
final class LightNodes {
    // The share of all degrees below which a node is light.
    private static final double LIGHT = 1e-10;
    private static final int MOST_ROUNDS = 20;
    // Near an eigenvalue of 1, a node's equation does not hold its own entry.
    private static final double LEAST_DIVISOR = 0.01;

    private LightNodes() {}

    static boolean existIn(double[] masses) {
        return lightOnes(masses).length > 0;
    }

    private static int[] lightOnes(double[] masses) {
        double limit = LIGHT * Arrays.stream(masses).sum();
        return IntStream.range(0, masses.length)
                .filter(node -> masses[node] > 0 && masses[node] < limit)
                .toArray();
    }

    static void settle(ConjugateGradients.Operator laplacian, double[] masses, double value, double[] vector) {
        int[] light = lightOnes(masses);
        if (light.length == 0 || Math.abs(1 - value) < LEAST_DIVISOR) {
            return;
        }

        double[] trial = vector.clone();
        double[] flows = new double[masses.length];
        double least = Double.POSITIVE_INFINITY;
        for (int step = 0; step <= 2 * MOST_ROUNDS; step++) {
            laplacian.apply(trial, flows);
            double worst = 0;
            for (int node : light) {
                flows[node] = flows[node] / masses[node] - value * trial[node];
                worst = Math.max(worst, Math.abs(flows[node]));
            }
            if (step % 2 == 0) {
                if (!(worst < least)) {
                    return;
                }
                least = worst;
                System.arraycopy(trial, 0, vector, 0, trial.length);
            }
            // Whole steps settle a single node, and half steps two that would swap their errors for ever.
            double divisor = (step % 2 == 0 ? 1 : 2) - value;
            for (int node : light) {
                trial[node] -= flows[node] / divisor;
            }
        }
    }
}
