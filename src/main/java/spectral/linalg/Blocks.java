package spectral.linalg;

import static spectral.linalg.Vectors.multiplyAdd;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;

/**
 * Dense algebra on lists of long vectors, on all the job's threads. It goes through the nodes in short stretches, so
 * that each vector is read from memory once. Sums round alike on any number of threads.
 */
final class Blocks {
    private static final int STRETCH = 512;
    private static final int MOST_TASKS = 16;
    private static final int TILE = 4;
    private static final int PAIR = 2;

    private interface Stretches {
        void visit(int task, int from, int to);
    }

    private Blocks() {}

    /** The product of each left vector with each right one, under the weights. */
    public static double[][] products(Job job, List<double[]> left, double[] weights, List<double[]> right) {
        return products(job, left, weights, right, false);
    }

    static double[][] products(Job job, List<double[]> left, List<double[]> right) {
        return products(job, left, null, right, false);
    }

    /** The same with no weights, for a result that is known to be symmetric. */
    public static double[][] symmetricProducts(Job job, List<double[]> left, List<double[]> right) {
        double[][] products = products(job, left, null, right, true);
        for (int row = 0; row < products.length; row++) {
            for (int column = 0; column < row; column++) {
                products[column][row] = products[row][column];
            }
        }
        return products;
    }

    /** Adds to each target the vectors times its row of coefficients. */
    public static void addCombinations(
            Job job, List<double[]> targets, List<double[]> coefficients, List<double[]> vectors) {
        forEachStretch(job, vectors.get(0).length, (task, from, to) -> {
            for (int row = 0; row < targets.size(); row++) {
                for (int first = 0; first < vectors.size(); first += TILE) {
                    addTile(targets.get(row), coefficients.get(row), vectors, first, from, to);
                }
            }
        });
    }

    /** Replaces the first vectors by these combinations of all, with no room for a second set. */
    static void recombine(Job job, List<double[]> vectors, List<double[]> coefficients) {
        int length = vectors.get(0).length;
        double[][][] copies = new double[taskCount(length)][][];
        forEachStretch(job, length, (task, from, to) -> {
            copies[task] = copies[task] == null ? new double[vectors.size() + 1][STRETCH] : copies[task];
            List<double[]> old = Arrays.asList(copies[task]).subList(0, vectors.size());
            double[] sum = copies[task][vectors.size()];
            for (int i = 0; i < old.size(); i++) {
                System.arraycopy(vectors.get(i), from, old.get(i), 0, to - from);
            }
            for (int row = 0; row < coefficients.size(); row++) {
                Arrays.fill(sum, 0);
                for (int first = 0; first < old.size(); first += TILE) {
                    addTile(sum, coefficients.get(row), old, first, 0, to - from);
                }
                System.arraycopy(sum, 0, vectors.get(row), from, to - from);
            }
        });
    }

    private static double[][] products(
            Job job, List<double[]> left, double @Nullable [] weights, List<double[]> right, boolean lowerHalf) {
        int length = right.get(0).length;
        double[][][] sums = new double[taskCount(length)][left.size() + PAIR][right.size() + TILE];
        double[][][] weighted = new double[sums.length][PAIR][STRETCH];
        forEachStretch(job, length, (task, from, to) -> {
            for (int row = 0; row < left.size(); row += PAIR) {
                for (int place = 0; place < PAIR; place++) {
                    double[] own = weighted[task][place];
                    System.arraycopy(orLast(left, row + place), from, own, 0, to - from);
                    for (int i = 0; weights != null && i < to - from; i++) {
                        own[i] *= weights[from + i];
                    }
                }
                for (int first = 0;
                        first < Math.min(right.size(), lowerHalf ? row + PAIR : right.size());
                        first += TILE) {
                    addDots(sums[task][row], sums[task][row + 1], weighted[task], right, first, from, to);
                }
            }
        });
        double[][] products = new double[left.size()][right.size()];
        for (double[][] ofTask : sums) {
            for (int row = 0; row < products.length; row++) {
                Vectors.addScaled(products[row], 1, ofTask[row]);
            }
        }
        return products;
    }

    /** Eight sums, so that none waits for its last addition. */
    private static void addDots(
            double[] upper, double[] lower, double[][] stretches, List<double[]> vectors, int first, int from, int to) {
        double[] a = orLast(vectors, first),
                b = orLast(vectors, first + 1),
                c = orLast(vectors, first + 2),
                d = orLast(vectors, first + 3);
        double[] u = stretches[0], v = stretches[1];
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0, t0 = 0, t1 = 0, t2 = 0, t3 = 0;
        for (int i = from; i < to; i++) {
            s0 = multiplyAdd(u[i - from], a[i], s0);
            t0 = multiplyAdd(v[i - from], a[i], t0);
            s1 = multiplyAdd(u[i - from], b[i], s1);
            t1 = multiplyAdd(v[i - from], b[i], t1);
            s2 = multiplyAdd(u[i - from], c[i], s2);
            t2 = multiplyAdd(v[i - from], c[i], t2);
            s3 = multiplyAdd(u[i - from], d[i], s3);
            t3 = multiplyAdd(v[i - from], d[i], t3);
        }
        upper[first] += s0;
        lower[first] += t0;
        upper[first + 1] += s1;
        lower[first + 1] += t1;
        upper[first + 2] += s2;
        lower[first + 2] += t2;
        upper[first + 3] += s3;
        lower[first + 3] += t3;
    }

    private static void addTile(
            double[] target, double[] coefficients, List<double[]> vectors, int first, int from, int to) {
        double[] a = orLast(vectors, first),
                b = orLast(vectors, first + 1),
                c = orLast(vectors, first + 2),
                d = orLast(vectors, first + 3);
        double f0 = coefficients[first],
                f1 = orZero(coefficients, first + 1),
                f2 = orZero(coefficients, first + 2),
                f3 = orZero(coefficients, first + 3);
        for (int i = from; i < to; i++) {
            target[i] += (f0 * a[i] + f1 * b[i]) + (f2 * c[i] + f3 * d[i]);
        }
    }

    private static double[] orLast(List<double[]> vectors, int index) {
        return vectors.get(Math.min(index, vectors.size() - 1));
    }

    private static double orZero(double[] values, int index) {
        return index < values.length ? values[index] : 0;
    }

    private static int taskCount(int length) {
        return Math.min(MOST_TASKS, 1 + length / (2 * STRETCH));
    }

    private static void forEachStretch(Job job, int length, Stretches stretches) {
        int tasks = taskCount(length);
        job.forEachOnCores(tasks, task -> {
            int end = (int) ((task + 1L) * length / tasks);
            for (int from = (int) ((long) task * length / tasks); from < end; from += STRETCH) {
                job.progress().stopIfCancelled();
                stretches.visit(task, from, Math.min(end, from + STRETCH));
            }
        });
    }
}
