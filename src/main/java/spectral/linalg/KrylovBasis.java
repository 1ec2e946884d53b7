package spectral.linalg;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import spectral.graph.Job;

/**
 * An orthonormal basis that grows by a symmetric operator's images, a block at a time, with the operator's projection
 * on it. Its first vectors are <em>locked</em>: the others only keep orthogonal to them. Then come those whose images
 * are known, and last a block that waits.
 */
final class KrylovBasis {
    // A vector that has lost more of its length to others than this leaves is no longer quite orthogonal to them.
    private static final double LEAST_SAFE_LENGTH = 0.5;
    // Below this share of an image, what is left of it is rounding.
    private static final double LEAST_NEW_SHARE = 1e-13;

    private final Job job;
    private final List<double[]> vectors;
    private final int locked;
    private final int dimension;
    private final Supplier<double[]> randomVector;
    private final Deque<double[]> spare = new ArrayDeque<>();
    // By place after the locked ones: what each known image has along each vector up to the block after its own.
    private final double[][] projection;
    private int known;
    // An image lies mostly along the vectors from here on.
    private int coupledFrom;

    /** Overwrites the images of some vectors. */
    interface Operator {
        void apply(List<double[]> vectors, List<double[]> images);
    }

    /** The random vectors span a space of that dimension, which holds the locked ones too. */
    KrylovBasis(Job job, List<double[]> locked, int dimension, int capacity, Supplier<double[]> randomVector) {
        this.job = job;
        this.locked = locked.size();
        this.dimension = dimension;
        this.randomVector = randomVector;
        vectors = new ArrayList<>(locked);
        projection = new double[capacity][capacity];
    }

    int knownCount() {
        return known;
    }

    /** None once the basis spans the whole space. */
    int waitingCount() {
        return vectors.size() - locked - known;
    }

    boolean isFull() {
        return waitingCount() == 0 || known + 2 * waitingCount() > projection.length;
    }

    List<double[]> first(int count) {
        return vectors.subList(locked, locked + count);
    }

    /** Starts from random vectors. */
    void start(int width) {
        while (waitingCount() < width && vectors.size() < dimension) {
            appendRandom();
        }
    }

    /** Starts again from these orthonormal combinations of the known vectors, as another operator must. */
    void restartFrom(List<double[]> combinations) {
        Blocks.recombine(job, first(known), combinations);
        discard(combinations.size(), known + waitingCount());
        known = 0;
        coupledFrom = 0;
    }

    /** A thick restart: of the known vectors, only the leading Ritz vectors stay. */
    void keep(SymmetricEigenpairs ritz, int count) {
        Blocks.recombine(job, first(known), Arrays.asList(ritz.vectors()).subList(0, count));
        discard(count, known);
        for (int i = 0; i < count; i++) {
            Arrays.fill(projection[i], 0);
            projection[i][i] = ritz.values()[i];
        }
        known = count;
        coupledFrom = 0;
    }

    void extend(Operator operator) {
        int width = waitingCount();
        int end = vectors.size();
        List<double[]> images = Stream.generate(() -> spare.isEmpty() ? new double[vectors.get(0).length] : spare.pop())
                .limit(width)
                .toList();
        operator.apply(vectors.subList(end - width, end), images);
        double[][] rows = Arrays.copyOfRange(projection, known, known + width);
        Stream.of(rows).forEach(row -> Arrays.fill(row, 0));
        removeParts(images, locked + coupledFrom, rows);
        double[] taken = removeParts(images, 0, rows);
        coupledFrom = known;
        known += width;
        for (int i = 0; i < width; i++) {
            append(images.get(i), end, taken[i], rows[i]);
        }
    }

    SymmetricEigenpairs ritzPairs() {
        double[][] matrix = new double[known][known];
        for (int row = 0; row < known; row++) {
            for (int column = 0; column <= row; column++) {
                matrix[row][column] = matrix[column][row] = projection[row][column];
            }
        }
        return SymmetricEigenpairs.of(matrix);
    }

    /** Of a Ritz vector, just after {@link #extend}: its image's part along the waiting block. */
    double residual(double[] combination) {
        double squares = 0;
        for (int waiting = known; waiting < known + waitingCount(); waiting++) {
            double part = 0;
            for (int i = coupledFrom; i < known; i++) {
                part += combination[i] * projection[i][waiting];
            }
            squares += part * part;
        }
        return Math.sqrt(squares);
    }

    /** The image is orthogonal to the vectors before {@code end}, for which it has just lost a part of the energy {@code taken}. */
    private void append(double[] image, int end, double taken, double[] row) {
        double lost = taken + removeParts(List.of(image), end, new double[][] {row})[0];
        double energy = Vectors.dot(image, image);
        double least = LEAST_NEW_SHARE * LEAST_NEW_SHARE * (Vectors.dot(row, row) + energy);
        while (energy > least && energy < LEAST_SAFE_LENGTH * LEAST_SAFE_LENGTH * (energy + lost)) {
            lost = removeParts(List.of(image), 0, new double[][] {row})[0];
            energy = Vectors.dot(image, image);
        }
        if (vectors.size() < dimension && energy > least) {
            row[vectors.size() - locked] = Math.sqrt(energy);
            Vectors.divide(image, Math.sqrt(energy));
            vectors.add(image);
        } else if (vectors.size() < dimension) {
            appendRandom();
        }
    }

    private void appendRandom() {
        double[] vector = randomVector.get();
        double[][] unused = new double[1][projection.length];
        removeParts(List.of(vector), 0, unused);
        removeParts(List.of(vector), 0, unused);
        Vectors.divide(vector, Math.sqrt(Vectors.dot(vector, vector)));
        vectors.add(vector);
    }

    /**
     * Takes away the parts along the vectors from that one on, adds them to the rows, and returns the energy that each
     * image has lost.
     */
    private double[] removeParts(List<double[]> images, int from, double[][] rows) {
        double[] lost = new double[images.size()];
        if (from < vectors.size()) {
            List<double[]> others = vectors.subList(from, vectors.size());
            double[][] parts = Blocks.products(job, images, others);
            for (int i = 0; i < parts.length; i++) {
                lost[i] = Vectors.dot(parts[i], parts[i]);
                for (int place = Math.max(from, locked); place < vectors.size(); place++) {
                    rows[i][place - locked] += parts[i][place - from];
                }
                Vectors.divide(parts[i], -1);
            }
            Blocks.addCombinations(job, images, List.of(parts), others);
        }
        return lost;
    }

    private void discard(int from, int to) {
        List<double[]> unwanted = vectors.subList(locked + from, locked + to);
        spare.addAll(unwanted);
        unwanted.clear();
    }
}
