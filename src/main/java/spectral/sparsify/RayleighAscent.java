package spectral.sparsify;

import java.util.Arrays;
import spectral.graph.Job;
import spectral.linalg.SmallEigenproblem;
import spectral.linalg.Vectors;

/**
 * Rises to the highest ratio N/D by Knyazev's locally optimal method on one vector. It proves nothing of other vectors:
 * it tells which upper bound to test, and how tight that is.
 */
final class RayleighAscent extends Probe {
    private static final double LEAST_INDEPENDENCE = 1e-10;

    private final ProbePreconditioner preconditioner;
    // The best vector and the step that led to it, each with its two products.
    private final double[][] best;
    private final double[][] last;
    private double ratio;
    private double gain;
    private int steps;

    RayleighAscent(Job job, ProbePreconditioner preconditioner, int size, long seed) {
        super(size);
        this.preconditioner = preconditioner;
        best = new double[3][size];
        last = new double[3][size];
        preconditioner.draw(job, seed, timesNumerator);
        preconditioner.solve(job, timesNumerator, vector);
    }

    double ratio() {
        return ratio;
    }

    int steps() {
        return steps;
    }

    /** The relative way still to go, if it falls with the square of the steps, as it does at the edge of a dense spectrum. */
    double shortfall() {
        return gain * steps / 2;
    }

    /** Its next step starts afresh from this vector. */
    void resumeFrom(double[] witness) {
        System.arraycopy(witness, 0, vector, 0, vector.length);
        for (int kind = 0; kind < 3; kind++) {
            Arrays.fill(best[kind], 0);
            Arrays.fill(last[kind], 0);
        }
        steps = 0;
    }

    @Override
    void step(Job job) {
        double[][][] basis = {best, {vector, timesNumerator, timesDenominator}, last};
        double[][] numerator = gram(basis, 1);
        double[][] denominator = gram(basis, 2);
        double[] mix = SmallEigenproblem.highestOfPencil(numerator, denominator, LEAST_INDEPENDENCE);
        for (int kind = 0; kind < 3; kind++) {
            move(best[kind], basis[1][kind], last[kind], mix);
        }
        double reached = Vectors.dot(best[0], best[1]) / Vectors.dot(best[0], best[2]);
        requirePrecision(reached > 0 && Double.isFinite(reached));
        gain = steps == 0 ? 1 : Math.max(0, reached / ratio - 1);
        ratio = reached;
        steps++;
        double[] gradient = timesNumerator;
        double scale = 1 / ratio;
        double[] above = best[1];
        double[] below = best[2];
        for (int node = 0; node < gradient.length; node++) {
            gradient[node] = scale * above[node] - below[node];
        }
        preconditioner.solve(job, gradient, vector);
    }

    /** The three vectors times their products of one kind, in one sweep. */
    private static double[][] gram(double[][][] basis, int kind) {
        double[] x = basis[0][0], y = basis[1][0], z = basis[2][0];
        double[] ofX = basis[0][kind], ofY = basis[1][kind], ofZ = basis[2][kind];
        double xx = 0, yx = 0, yy = 0, zx = 0, zy = 0, zz = 0;
        for (int node = 0; node < x.length; node++) {
            xx += x[node] * ofX[node];
            yx += y[node] * ofX[node];
            yy += y[node] * ofY[node];
            zx += z[node] * ofX[node];
            zy += z[node] * ofY[node];
            zz += z[node] * ofZ[node];
        }
        requirePrecision(Double.isFinite(xx + yx + yy + zx + zy + zz));
        return new double[][] {{xx, yx, zx}, {yx, yy, zy}, {zx, zy, zz}};
    }

    private static void move(double[] position, double[] direction, double[] step, double[] mix) {
        double kept = mix[0];
        double along = mix[1];
        double again = mix[2];
        for (int node = 0; node < position.length; node++) {
            double change = along * direction[node] + again * step[node];
            step[node] = change;
            position[node] = kept * position[node] + change;
        }
    }
}
