package spectral.linalg;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * All eigenpairs of a small dense symmetric matrix, by Householder's reflections and then implicit QR steps with
 * Wilkinson's shift. Errors are relative to the largest eigenvalue. It is ten times as quick as
 * {@link SmallEigenproblem}, which keeps tiny ones accurate too.
 *
 * @param values falling
 * @param vectors one row for each value
 */
public record SymmetricEigenpairs(double[] values, double[][] vectors) {
    private static final int MOST_STEPS_PER_VALUE = 60;

    /** Overwrites the matrix. */
    public static SymmetricEigenpairs of(double[][] matrix) {
        int size = matrix.length;
        double[][] vectors = new double[size][size];
        IntStream.range(0, size).forEach(i -> vectors[i][i] = 1);
        double[] couplings = new double[size];
        for (int row = 0; row < size - 1; row++) {
            couplings[row] = reflect(matrix, row, vectors);
        }
        double[] diagonal =
                IntStream.range(0, size).mapToDouble(i -> matrix[i][i]).toArray();
        double negligible = Math.ulp(1.0) / 2 * Math.max(Vectors.largestSize(diagonal), Vectors.largestSize(couplings));
        for (int last = size - 1, steps = 0; last > 0 && steps < MOST_STEPS_PER_VALUE * size; ) {
            int first = last;
            while (first > 0 && Math.abs(couplings[first - 1]) > negligible) {
                first--;
            }
            if (first == last) {
                last--;
            } else {
                chase(diagonal, couplings, first, last, vectors);
                steps++;
            }
        }
        int[] order = IntStream.range(0, size).toArray();
        IntArrays.mergeSort(order, (a, b) -> Double.compare(diagonal[b], diagonal[a]));
        return new SymmetricEigenpairs(
                Arrays.stream(order).mapToDouble(i -> diagonal[i]).toArray(),
                Arrays.stream(order).mapToObj(i -> vectors[i]).toArray(double[][]::new));
    }

    /** Clears a row beyond its first entry past the diagonal, and returns that entry. */
    private static double reflect(double[][] matrix, int row, double[][] vectors) {
        double[] normal = matrix[row].clone();
        Arrays.fill(normal, 0, row + 1, 0);
        double length = Math.sqrt(Vectors.dot(normal, normal));
        if (length < 1e-140) {
            return 0;
        }
        double coupling = -Math.copySign(length, normal[row + 1]);
        normal[row + 1] -= coupling;
        Vectors.divide(normal, Math.sqrt(Vectors.dot(normal, normal) / 2));
        double[] image = new double[normal.length];
        double[] along = new double[normal.length];
        for (int i = row + 1; i < normal.length; i++) {
            Vectors.addScaled(image, normal[i], matrix[i]);
            Vectors.addScaled(along, normal[i], vectors[i]);
        }
        Vectors.addScaled(image, -Vectors.dot(image, normal) / 2, normal);
        for (int i = row + 1; i < normal.length; i++) {
            Vectors.addScaled(matrix[i], -normal[i], image);
            Vectors.addScaled(matrix[i], -image[i], normal);
            Vectors.addScaled(vectors[i], -normal[i], along);
        }
        return coupling;
    }

    /** One QR step on a part of the tridiagonal matrix that has no negligible coupling. */
    private static void chase(double[] diagonal, double[] couplings, int first, int last, double[][] vectors) {
        double half = (diagonal[last - 1] - diagonal[last]) / 2;
        double squared = couplings[last - 1] * couplings[last - 1];
        double lead = diagonal[first]
                - diagonal[last]
                + squared / (half + Math.copySign(Math.sqrt(half * half + squared), half));
        double bulge = couplings[first];
        for (int i = first; i < last; i++) {
            double length = Math.sqrt(lead * lead + bulge * bulge);
            double cosine = length == 0 ? 1 : lead / length;
            double sine = length == 0 ? 0 : -bulge / length;
            if (i > first) {
                couplings[i - 1] = length;
            }
            double gap = diagonal[i] - diagonal[i + 1];
            double moved = sine * (sine * gap + 2 * cosine * couplings[i]);
            couplings[i] = cosine * sine * gap + (cosine * cosine - sine * sine) * couplings[i];
            diagonal[i] -= moved;
            diagonal[i + 1] += moved;
            lead = couplings[i];
            if (i + 1 < last) {
                bulge = -sine * couplings[i + 1];
                couplings[i + 1] *= cosine;
            }
            SmallEigenproblem.mix(vectors[i], vectors[i + 1], cosine, sine);
        }
    }
}
