package spectral.linalg;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;

/**
 * The coefficients of a Lanczos run, and what they say about the operator's extreme eigenvalues.
 *
 * <p>They define polynomials p₀ … pₖ that are orthonormal under the start vector's weights on the eigenvalues. The roots
 * of pₖ, the Ritz values, lie inside the spectrum. And an eigenvalue at t has a weight of at most 1 / Σ pⱼ(t)², which
 * falls quickly beyond those roots: so an eigenvalue of known least weight cannot lie far outside them.
 */
final class Tridiagonal {
    private final DoubleList diagonal = new DoubleArrayList();
    private final DoubleList offDiagonal = new DoubleArrayList();
    private double largestOffDiagonal;
    private double largestDiagonal;

    void append(double alpha, double beta) {
        diagonal.add(alpha);
        offDiagonal.add(beta);
        largestDiagonal = Math.max(largestDiagonal, Math.abs(alpha));
        largestOffDiagonal = Math.max(largestOffDiagonal, beta);
    }

    int size() {
        return diagonal.size();
    }

    double largestOffDiagonal() {
        return largestOffDiagonal;
    }

    Interval ritzValues() {
        return rangeOfWeight(1);
    }

    /** Holds the Ritz values, and every eigenvalue on which the start vector has at least this weight. */
    Interval rangeOfWeight(double weight) {
        return new Interval(-edge(-1, 1 / weight), edge(1, 1 / weight));
    }

    private double edge(int sign, double leastSum) {
        double inside = -largestDiagonal;
        double outside = largestDiagonal + 2 * largestOffDiagonal + Double.MIN_NORMAL;
        while (outside < Double.MAX_VALUE && !isBeyond(sign, outside, leastSum)) {
            outside *= 2;
        }
        for (int halving = 0; halving < 200; halving++) {
            double middle = inside / 2 + outside / 2;
            if (middle == inside || middle == outside) {
                break;
            }
            if (isBeyond(sign, middle, leastSum)) {
                outside = middle;
            } else {
                inside = middle;
            }
        }
        return outside;
    }

    /** Works on the ratios pⱼ/pⱼ₋₁, which are all positive exactly when t lies beyond every Ritz value. */
    private boolean isBeyond(int sign, double t, double leastSum) {
        double carried = 0;
        double square = 1;
        double sum = 1;
        for (int j = 0; j < size(); j++) {
            double pivot = t - sign * diagonal.getDouble(j) - carried;
            if (!(pivot > 0)) {
                return false;
            }
            double ratio = pivot / offDiagonal.getDouble(j);
            carried = offDiagonal.getDouble(j) / ratio;
            if (sum < leastSum) {
                square *= ratio * ratio;
                sum += square;
            }
        }
        return sum >= leastSum;
    }
}
