package spectral.sketch.heavy;

import spectral.graph.Job;
import spectral.linalg.Vectors;

/** For any rows, by dense elimination. */
record DenseChain(RowDictionary dictionary) implements Chain {
    // Any lower, and the inverse's entries along a null vector would drown the rest in rounding.
    private static final double LEAST_SHARE = 1e-10;

    /** Three times a graph's, which has its degrees matched. */
    @Override
    public double rate() {
        return 24;
    }

    @Override
    public int nullity() {
        return 0;
    }

    @Override
    public double lastGamma(double[] diagonal) {
        return LEAST_SHARE * Vectors.largestSize(diagonal);
    }

    /** Gauss–Jordan in place, which needs no pivoting on a positive definite matrix. */
    @Override
    public void invert(Job job, WeightedRows rows, double gamma, long seed, Inverse inverse) {
        double[][] matrix = new double[inverse.size()][inverse.size()];
        for (int at = 0; at < rows.rows().length; at++) {
            RowDictionary.Row row = dictionary.row(rows.rows()[at]);
            for (int i = 0; i < row.columns().length; i++) {
                for (int j = 0; j < row.columns().length; j++) {
                    if (row.values()[i] != 0 && row.values()[j] != 0) {
                        matrix[row.columns()[i]][row.columns()[j]] +=
                                rows.weights()[at] * row.values()[i] * row.values()[j];
                    }
                }
            }
        }
        for (int pivot = 0; pivot < matrix.length; pivot++) {
            job.progress().stopIfCancelled();
            double divisor = matrix[pivot][pivot] + gamma;
            matrix[pivot][pivot] = 1;
            Vectors.divide(matrix[pivot], divisor);
            for (int other = 0; other < matrix.length; other++) {
                if (other != pivot) {
                    double factor = matrix[other][pivot];
                    matrix[other][pivot] = 0;
                    Vectors.addScaled(matrix[other], -factor, matrix[pivot]);
                }
            }
        }
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < matrix.length; j++) {
                inverse.set(i, j, matrix[i][j]);
            }
        }
    }

    @Override
    public void balance(Job job, WeightedRows sample, double[] diagonal) {}
}
