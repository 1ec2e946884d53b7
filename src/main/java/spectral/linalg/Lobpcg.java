package spectral.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * The smallest eigenpairs of L·x = λ·M·x past the constant vector, for a diagonal M, by Knyazev's locally optimal block
 * preconditioned conjugate gradients. A block finds repeated eigenvalues whole.
 *
 * <p>M is positive on one component and 0 elsewhere, where the vectors are 0 too. The residual is ‖L·x − λ·M·x‖ under
 * M⁻¹, relative to λ, or to what rounding allows where λ is tiny. There the residual says little, so λ must
 * also have stopped falling. It holds about twelve heap vectors for each vector of the block.
 */
public final class Lobpcg {
    /** The residual that counts as zero, as a share of twice the largest degree over mass. */
    public static final double ROUNDING = 2e-14;

    // Where the Laplacian is this close to its diagonal, that is the better preconditioner, and costs nothing.
    private static final double LEAST_SMOOTHNESS_FOR_DIAGONAL = 0.05;
    // The preconditioner's shift, as a share of the eigenvalue, and the least one that rounding lets the rest get past.
    private static final double SHIFT = 1e-6;
    private static final double LEAST_SAFE_SHIFT = 1e-12;
    private static final int ITERATIONS_PER_REFRESH = 20;
    // A vector that has lost more of its length to others than this leaves is no longer quite orthogonal to them.
    private static final double LEAST_SAFE_LENGTH = 0.7;

    private final Job job;
    private final BiConsumer<double[][], double[][]> laplacian;
    private final ApproximateCholesky preconditioner;
    private final double[] masses;
    private final double[] gatheredMasses;
    private final double[] degrees;
    private final double[] constant;
    private final double norm;
    private final int blockSize;

    // Orthonormal under M: the block, the steps that led to it, and the new directions. And L times each.
    private List<double[]> basis = new ArrayList<>();
    private List<double[]> images = new ArrayList<>();

    /** The vectors have length 1 under M, and there are more of them than were asked for. */
    public record Result(List<double[]> vectors, Convergence convergence) {}

    /** The start vectors are independent, and fewer than the component's nodes. They are used up. */
    public Lobpcg(Job job, Graph graph, double[] masses, ApproximateCholesky preconditioner, List<double[]> start) {
        this(job, graph.degrees(), laplacianOf(job, graph), masses, preconditioner, start);
    }

    /** For an operator that takes several vectors in one pass. */
    public Lobpcg(
            Job job,
            double[] degrees,
            BiConsumer<double[][], double[][]> laplacian,
            double[] masses,
            ApproximateCholesky preconditioner,
            List<double[]> start) {
        this.job = job;
        this.masses = masses;
        this.preconditioner = preconditioner;
        this.laplacian = laplacian;
        gatheredMasses = preconditioner.grounding().fromDemands(masses);
        preconditioner.passOn(job, gatheredMasses);
        this.degrees = degrees;
        constant = Arrays.stream(masses).map(Math::signum).toArray();
        Vectors.orthonormalise(constant, List.of(), masses);
        double largest = 0;
        for (int node = 0; node < masses.length; node++) {
            largest = masses[node] > 0 ? Math.max(largest, degrees[node] / masses[node]) : largest;
        }
        norm = 2 * largest;
        extend(start);
        blockSize = basis.size();
    }

    public Result solve(int wanted, double asked, int maxIterations) {
        double tolerance = Math.max(ROUNDING, asked);
        double[] before = new double[blockSize];
        Arrays.fill(before, Double.POSITIVE_INFINITY);
        for (int iteration = 0; ; iteration++) {
            job.progress().report("eigenvectors", iteration / (iteration + 50.0));
            keepBestBlockAndSteps();
            // Images that are carried along as sums lose the digits that a tiny eigenvalue needs.
            if (iteration % ITERATIONS_PER_REFRESH == 0 || Vectors.dot(basis.get(0), images.get(0)) < 1e-5 * norm) {
                multiply(0, blockSize);
            }
            double[] errors = new double[blockSize];
            List<List<double[]>> directions = new ArrayList<>(Collections.nCopies(blockSize, List.of()));
            job.forEach(blockSize, i -> {
                double value = Vectors.dot(basis.get(i), images.get(i));
                double[] residual = residual(i, value);
                errors[i] = relativeError(length(residual), value, before[i] - value, tolerance);
                before[i] = value;
                if (errors[i] > tolerance) {
                    directions.set(i, precondition(residual, value, basis.get(i)));
                }
            });
            double worst = blockSize < wanted
                    ? Double.POSITIVE_INFINITY
                    : Arrays.stream(errors, 0, wanted).max().orElse(0);
            if (worst <= tolerance || iteration >= maxIterations || Double.isNaN(worst)) {
                return new Result(basis.subList(0, blockSize), new Convergence(iteration, worst, worst <= tolerance));
            }
            extend(directions.stream().flatMap(List::stream).toList());
        }
    }

    private static BiConsumer<double[][], double[][]> laplacianOf(Job job, Graph graph) {
        Laplacian product = new Laplacian(graph);
        Grounding none = Grounding.none(graph.nodeCount());
        return (x, y) -> product.multiply(job, none, x, y);
    }

    private double relativeError(double residual, double value, double fall, double tolerance) {
        if (residual < tolerance * value) {
            return residual / value;
        }
        double floor = ROUNDING * norm / tolerance;
        // An eigenvalue is a sum of squared drops, so its own rounding is the square of theirs.
        double unsettled = value < floor ? Math.min(1, fall / Math.max(value, 0.01 * ROUNDING * floor)) : 0;
        return Math.max(unsettled, residual / Math.max(value, floor));
    }

    /** Adds what is new in the directions to the basis: first all together, and then each against those before it. */
    private void extend(List<double[]> directions) {
        List<double[]> others = new ArrayList<>(basis);
        others.add(constant);
        if (!removeParts(directions, others)) {
            removeParts(directions, others);
        }
        int first = basis.size();
        for (double[] direction : directions) {
            job.progress().stopIfCancelled();
            List<double[]> fresh = basis.subList(first, basis.size());
            double[][] parts =
                    fresh.isEmpty() ? new double[1][0] : Blocks.products(job, List.of(direction), masses, fresh);
            subtract(List.of(direction), parts, fresh);
            double left = Math.sqrt(Vectors.dot(direction, masses, direction));
            if (left > LEAST_SAFE_LENGTH) {
                Vectors.divide(direction, left);
            } else if (!(left > 1e-13 && Vectors.orthonormalise(direction, others, masses))) {
                continue;
            }
            basis.add(direction);
            others.add(direction);
            images.add(new double[direction.length]);
        }
        multiply(first, basis.size());
    }

    /** Gives each direction length 1, and takes away its parts along the others. Returns whether those were small. */
    private boolean removeParts(List<double[]> directions, List<double[]> others) {
        job.forEach(directions.size(), i -> {
            double[] direction = directions.get(i);
            for (int node = 0; node < direction.length; node++) {
                direction[node] = masses[node] > 0 ? direction[node] : 0;
            }
            if (!Vectors.orthonormalise(direction, List.of(), masses)) {
                Arrays.fill(direction, 0);
            }
        });
        double[][] parts = Blocks.products(job, directions, masses, others);
        subtract(directions, parts, others);
        return Arrays.stream(parts).allMatch(ofOne -> 1 - Vectors.dot(ofOne, ofOne) > LEAST_SAFE_LENGTH);
    }

    private void subtract(List<double[]> directions, double[][] parts, List<double[]> others) {
        if (!others.isEmpty()) {
            Arrays.stream(parts).forEach(ofOne -> Vectors.divide(ofOne, -1));
            Blocks.addCombinations(job, directions, List.of(parts), others);
        }
    }

    private void multiply(int from, int to) {
        if (from < to) {
            laplacian.accept(
                    basis.subList(from, to).toArray(double[][]::new),
                    images.subList(from, to).toArray(double[][]::new));
        }
    }

    /** The steps are made orthonormal among the coefficients, where that is cheap and keeps the images right. */
    private void keepBestBlockAndSteps() {
        int size = basis.size();
        double[][] projected = Blocks.symmetricProducts(job, basis, images);
        double[][] eigenvectors = SmallEigenproblem.eigenvectors(projected, job.progress());
        List<double[]> kept = new ArrayList<>(Arrays.asList(eigenvectors).subList(0, blockSize));
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        for (int i = 0; i < blockSize && kept.size() < size; i++) {
            double[] step = eigenvectors[i].clone();
            Arrays.fill(step, 0, blockSize, 0);
            if (Vectors.orthonormalise(step, kept, ones)) {
                kept.add(step);
            }
        }
        basis = combine(basis, kept);
        images = combine(images, kept);
    }

    private List<double[]> combine(List<double[]> vectors, List<double[]> coefficients) {
        double[][] combined = new double[coefficients.size()][];
        job.forEach(combined.length, i -> combined[i] = new double[masses.length]);
        Blocks.addCombinations(job, List.of(combined), coefficients, vectors);
        return new ArrayList<>(Arrays.asList(combined));
    }

    private double[] residual(int index, double value) {
        double[] vector = basis.get(index);
        double[] residual = images.get(index).clone();
        Arrays.setAll(residual, node -> residual[node] - value * masses[node] * vector[node]);
        return residual;
    }

    private double length(double[] residual) {
        double sum = 0;
        for (int node = 0; node < residual.length; node++) {
            double share = residual[node] / norm;
            sum += masses[node] > 0 ? share * (share / masses[node]) : 0;
        }
        return norm * Math.sqrt(sum);
    }

    /**
     * Approximates (L + shift·M)⁻¹. With no shift, a cluster on a very weak tie would float so far on the residual's
     * rounding that it drowned all else. A tiny eigenvalue needs both: a tiny shift finds such clusters, and a safe one
     * repairs the vector inside them.
     */
    private List<double[]> precondition(double[] residual, double value, double[] vector) {
        boolean rough = value / Vectors.dot(vector, degrees, vector) >= LEAST_SMOOTHNESS_FOR_DIAGONAL;
        double shift = SHIFT * Math.abs(value);
        double safe = LEAST_SAFE_SHIFT * norm;
        double[] direction = rough ? byDegrees(residual, shift) : byFactor(residual, shift);
        return shift >= SHIFT * safe ? List.of(direction) : List.of(byFactor(residual, safe), direction);
    }

    private double[] byDegrees(double[] residual, double shift) {
        double[] x = new double[residual.length];
        Arrays.setAll(x, node -> masses[node] > 0 ? residual[node] / (degrees[node] + shift * masses[node]) : 0);
        return x;
    }

    private double[] byFactor(double[] residual, double shift) {
        double[] x = preconditioner.grounding().fromDemands(residual);
        preconditioner.solveShifted(job, x, shift, gatheredMasses);
        return preconditioner.grounding().toPotentials(x);
    }
}
