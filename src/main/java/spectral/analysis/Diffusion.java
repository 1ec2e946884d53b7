package spectral.analysis;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import spectral.graph.Job;
import spectral.linalg.Grounding;
import spectral.linalg.Vectors;
import spectral.operator.GraphOperator;

/**
 * Conjugate gradients on (D − α·A)·x = b for a few right-hand sides together, where A holds the weights and D the degrees. Against D that
 * matrix has the condition number (1 + α)/(1 − α) on any graph, so nothing is factored.
 *
 * <p>For a residual r, no entry of x is off by more than max|r/d|/(1 − α), since the matrix's inverse is positive and takes (1 − α)·d to
 * ones. It holds four heap vectors for each right-hand side, and serves one thread.
 */
final class Diffusion {
    static final int VECTORS_PER_COLUMN = 4;

    private final Job job;
    private final GraphOperator graph;
    private final Grounding none;
    private final double damping;
    private final double[] degrees;
    private final double[][] x;
    private final double[][] residuals;
    private final double[][] directions;
    private final double[][] images;
    private final double[] energies;
    // Each 0 at a node that is held still.
    private double[] inverseDegrees = new double[0];
    private double largestRatio;

    Diffusion(Job job, GraphOperator graph, double[] degrees, double damping, int columns) {
        this.job = job;
        this.graph = graph;
        this.degrees = degrees;
        this.damping = damping;
        none = Grounding.none(degrees.length);
        x = new double[columns][degrees.length];
        residuals = new double[columns][degrees.length];
        directions = new double[columns][degrees.length];
        images = new double[columns][degrees.length];
        energies = new double[columns];
    }

    /** Adds a right-hand side to a vector. */
    interface Demands {
        void addTo(int column, double[] vector);
    }

    double[] solution(int column) {
        return x[column];
    }

    double[] residual(int column) {
        return residuals[column];
    }

    /** On the error of every entry that is not held still. Only just after {@link #restart} does it rest on a residual computed afresh. */
    double errorBound() {
        return largestRatio / (1 - damping);
    }

    /** Enough to gain 20 digits, by Chebyshev's bound. */
    int stepsToRounding() {
        return (int) Math.min(100_000, 25 * Math.sqrt((1 + damping) / (1 - damping)));
    }

    /** Goes on from the present solution, and from now on changes only the nodes that are {@code free}. */
    void restart(Demands demands, IntPredicate free) {
        inverseDegrees = new double[degrees.length];
        Arrays.setAll(inverseDegrees, node -> free.test(node) && degrees[node] > 0 ? 1 / degrees[node] : 0);
        if (Stream.of(x).anyMatch(vector -> Vectors.largestSize(vector) > 0)) {
            graph.multiply(job, none, x, residuals);
        } else {
            Stream.of(residuals).forEach(vector -> Arrays.fill(vector, 0));
        }
        largestRatio = 0;
        for (int column = 0; column < x.length; column++) {
            double[] residual = residuals[column];
            double[] solution = x[column];
            Arrays.setAll(residual, node -> -damping * residual[node] - (1 - damping) * degrees[node] * solution[node]);
            demands.addTo(column, residual);
            double[] direction = directions[column];
            Arrays.setAll(direction, node -> residual[node] * inverseDegrees[node]);
            energies[column] = Vectors.dot(residual, direction);
            largestRatio = Math.max(largestRatio, Vectors.largestSize(direction));
        }
    }

    void step() {
        graph.multiply(job, none, directions, images);
        largestRatio = 0;
        for (int column = 0; column < x.length; column++) {
            double curvature = addDiagonal(directions[column], images[column]);
            if (curvature > 0 && energies[column] > 0) {
                double next = advance(
                        energies[column] / curvature, directions[column], images[column], x[column], residuals[column]);
                Vectors.scaleAndAdd(directions[column], next / energies[column], images[column]);
                energies[column] = next;
            }
        }
    }

    /** Turns the Laplacian's product into the whole matrix's, and returns the curvature. */
    private double addDiagonal(double[] direction, double[] image) {
        double own = 1 - damping;
        for (int node = 0; node < image.length; node++) {
            image[node] = damping * image[node] + own * degrees[node] * direction[node];
        }
        return Vectors.dot(direction, image);
    }

    /** Leaves the preconditioned residual in place of the image, and returns its energy. */
    private double advance(double length, double[] direction, double[] image, double[] solution, double[] residual) {
        Vectors.addScaled(solution, length, direction);
        double[] inverses = inverseDegrees;
        for (int node = 0; node < image.length; node++) {
            residual[node] -= length * image[node];
            image[node] = residual[node] * inverses[node];
        }
        double largest = largestRatio;
        for (double ratio : image) {
            largest = Math.abs(ratio) > largest ? Math.abs(ratio) : largest;
        }
        largestRatio = largest;
        return Vectors.dot(residual, image);
    }
}
