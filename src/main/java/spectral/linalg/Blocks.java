package spectral.linalg;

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

    private interface Stretches {
        void visit(int task, int from, int to);
    }

    private Blocks() {}

    /** The product of each left vector with each right one, under the weights. */
    static double[][] products(Job job, List<double[]> left, double[] weights, List<double[]> right) {
        return products(job, left, weights, right, false);
    }

    /** The same with no weights, for a result that is known to be symmetric. */
    static double[][] symmetricProducts(Job job, List<double[]> left, List<double[]> right) {
        double[][] products = products(job, left, null, right, true);
        for (int row = 0; row < products.length; row++) {
            for (int column = 0; column < row; column++) {
                products[column][row] = products[row][column];
            }
        }
        return products;
    }

    /** Adds to each target the vectors times its row of coefficients. */
    static void addCombinations(Job job, List<double[]> targets, List<double[]> coefficients, List<double[]> vectors) {
        forEachStretch(job, vectors.get(0).length, (task, from, to) -> {
            for (int row = 0; row < targets.size(); row++) {
                for (int first = 0; first < vectors.size(); first += TILE) {
                    addTile(targets.get(row), coefficients.get(row), vectors, first, from, to);
                }
            }
        });
    }

    private static double[][] products(
            Job job, List<double[]> left, double @Nullable [] weights, List<double[]> right, boolean lowerHalf) {
        int length = right.get(0).length;
        double[][][] sums = new double[taskCount(length)][left.size()][right.size() + TILE];
        double[][] weighted = new double[sums.length][STRETCH];
        forEachStretch(job, length, (task, from, to) -> {
            double[] own = weighted[task];
            for (int row = 0; row < left.size(); row++) {
                System.arraycopy(left.get(row), from, own, 0, to - from);
                for (int i = 0; weights != null && i < to - from; i++) {
                    own[i] *= weights[from + i];
                }
                for (int first = 0; first < (lowerHalf ? row + 1 : right.size()); first += TILE) {
                    addDots(sums[task][row], own, right, first, from, to);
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

    private static void addDots(double[] sums, double[] stretch, List<double[]> vectors, int first, int from, int to) {
        double[] a = orLast(vectors, first),
                b = orLast(vectors, first + 1),
                c = orLast(vectors, first + 2),
                d = orLast(vectors, first + 3);
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        for (int i = from; i < to; i++) {
            double value = stretch[i - from];
            s0 += value * a[i];
            s1 += value * b[i];
            s2 += value * c[i];
            s3 += value * d[i];
        }
        sums[first] += s0;
        sums[first + 1] += s1;
        sums[first + 2] += s2;
        sums[first + 3] += s3;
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
        job.forEach(tasks, task -> {
            int end = (int) ((task + 1L) * length / tasks);
            for (int from = (int) ((long) task * length / tasks); from < end; from += STRETCH) {
                job.progress().stopIfCancelled();
                stretches.visit(task, from, Math.min(end, from + STRETCH));
            }
        });
    }
}
