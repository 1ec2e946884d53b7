package spectral.linalg;

import java.util.Arrays;
import spectral.graph.Job;

/** Work on blocks of {@link Kernels#WIDTH} vectors in floats, a few hundred nodes at a time on the job's threads. */
public final class FloatBlocks {
    /** The relative error of one operation on floats. */
    public static final double ROUNDING = 0x1p-24;

    private static final int WIDTH = Kernels.WIDTH;
    // The far columns of so many rows stay in a core's own cache.
    private static final int NODES_PER_TASK = 256;

    private FloatBlocks() {}

    /** Work on the nodes from {@code from} up to {@code to}. */
    public interface Step {
        void apply(int from, int to);
    }

    public static float[] zeros(int nodes) {
        return new float[Math.multiplyExact(nodes, WIDTH)];
    }

    /**
     * Takes a step, and returns the eight dot products of two blocks, which it sums while the step's nodes are in the cache.
     * They do not depend on the threads, and a squared length is right to four digits.
     */
    public static double[] dotsAfter(Job job, float[] a, float[] b, Step step) {
        int nodes = a.length / WIDTH;
        float[] parts = zeros((nodes + NODES_PER_TASK - 1) / NODES_PER_TASK);
        sweep(job, nodes, (from, to) -> {
            step.apply(from, to);
            Kernels.ACTIVE.dots(a, b, from, to, parts, from / NODES_PER_TASK);
        });
        double[] sums = new double[WIDTH];
        for (int i = 0; i < parts.length; i++) {
            sums[i % WIDTH] += parts[i];
        }
        return sums;
    }

    public static void sweep(Job job, int nodes, Step step) {
        job.forEachOnCores(
                (nodes + NODES_PER_TASK - 1) / NODES_PER_TASK,
                task -> step.apply(task * NODES_PER_TASK, Math.min(nodes, (task + 1) * NODES_PER_TASK)));
    }

    /** Eight equal factors. */
    public static float[] all(float factor) {
        float[] factors = new float[WIDTH];
        Arrays.fill(factors, factor);
        return factors;
    }
}
