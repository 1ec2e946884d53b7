package spectral.sparsify;

import spectral.graph.InputException;
import spectral.graph.Job;

/** A vector that is waiting for its products with the two Laplacians of a ratio, xᵀNx / xᵀDx. */
abstract class Probe {
    final double[] vector;
    final double[] timesNumerator;
    final double[] timesDenominator;

    Probe(int size) {
        vector = new double[size];
        timesNumerator = new double[size];
        timesDenominator = new double[size];
    }

    /** Takes the products in, and sets the next vector. */
    abstract void step(Job job);

    static void requirePrecision(boolean held) {
        if (!held) {
            throw new InputException("Floating point cannot measure ε here: the weights are too far apart. Narrow"
                    + " their range, for example by setting the smallest ones to 0.");
        }
    }
}
