package spectral.linalg;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import spectral.graph.Progress;

/** The eigenvectors of a small dense symmetric matrix by Jacobi's rotations, which keep tiny eigenvalues accurate. */
public final class SmallEigenproblem {
    private static final int MOST_SWEEPS = 50;

    private SmallEigenproblem() {}

    /** Overwrites the matrix, and returns the eigenvectors as rows, by rising eigenvalue. */
    static double[][] eigenvectors(double[][] matrix, Progress progress) {
        int size = matrix.length;
        double[][] vectors = new double[size][size];
        for (int i = 0; i < size; i++) {
            vectors[i][i] = 1;
        }
        boolean rotated = true;
        for (int sweep = 0; rotated && sweep < MOST_SWEEPS; sweep++) {
            rotated = false;
            for (int p = 0; p < size; p++) {
                progress.stopIfCancelled();
                for (int q = p + 1; q < size; q++) {
                    double scale = Math.sqrt(Math.abs(matrix[p][p])) * Math.sqrt(Math.abs(matrix[q][q]));
                    if (Math.abs(matrix[p][q]) > 1e-16 * scale) {
                        rotate(matrix, vectors, p, q);
                        rotated = true;
                    }
                }
            }
        }
        return IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> matrix[i][i]))
                .map(i -> vectors[i])
                .toArray(double[][]::new);
    }

    /**
     * The x with xᵀBx = 1 and the highest xᵀAx, for a positive semidefinite B. A coordinate is left out if less than that
     * share of its energy under B is independent of those before it.
     */
    public static double[] highestOfPencil(double[][] a, double[][] b, double leastIndependence) {
        List<double[]> basis = new ArrayList<>();
        for (int i = 0; i < a.length; i++) {
            double[] unit = new double[a.length];
            unit[i] = 1 / Math.sqrt(b[i][i]);
            for (double[] earlier : basis) {
                Vectors.addScaled(unit, -form(unit, b, earlier), earlier);
            }
            double left = form(unit, b, unit);
            if (left > leastIndependence && Double.isFinite(left)) {
                Vectors.divide(unit, Math.sqrt(left));
                basis.add(unit);
            }
        }
        if (basis.isEmpty()) {
            return new double[a.length];
        }
        double[][] projected = new double[basis.size()][basis.size()];
        for (int row = 0; row < basis.size(); row++) {
            for (int column = 0; column < basis.size(); column++) {
                projected[row][column] = form(basis.get(Math.max(row, column)), a, basis.get(Math.min(row, column)));
            }
        }
        return Vectors.combine(basis, eigenvectors(projected, Progress.NONE)[basis.size() - 1]);
    }

    private static double form(double[] x, double[][] matrix, double[] y) {
        double sum = 0;
        for (int row = 0; row < x.length; row++) {
            sum += x[row] * Vectors.dot(matrix[row], y);
        }
        return sum;
    }

    private static void rotate(double[][] matrix, double[][] vectors, int p, int q) {
        double coupling = matrix[p][q];
        double half = (matrix[q][q] - matrix[p][p]) / (2 * coupling);
        double tangent = Math.copySign(1, half) / (Math.abs(half) + Math.hypot(half, 1));
        double cosine = 1 / Math.hypot(tangent, 1);
        double first = matrix[p][p] - tangent * coupling;
        double second = matrix[q][q] + tangent * coupling;
        mix(matrix[p], matrix[q], cosine, tangent * cosine);
        mix(vectors[p], vectors[q], cosine, tangent * cosine);
        matrix[p][p] = first;
        matrix[q][q] = second;
        matrix[p][q] = 0;
        matrix[q][p] = 0;
        for (int i = 0; i < matrix.length; i++) {
            matrix[i][p] = matrix[p][i];
            matrix[i][q] = matrix[q][i];
        }
    }

    public static void mix(double[] a, double[] b, double cosine, double sine) {
        for (int i = 0; i < a.length; i++) {
            double old = a[i];
            a[i] = cosine * old - sine * b[i];
            b[i] = sine * old + cosine * b[i];
        }
    }
}
