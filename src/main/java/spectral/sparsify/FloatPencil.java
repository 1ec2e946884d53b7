package spectral.sparsify;

import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.FloatBlocks;
import spectral.linalg.Grounding;
import spectral.linalg.NormalizedRows;
import spectral.linalg.Preconditioner;

/**
 * The Laplacians of G and H in floats, both scaled by G's degrees. Floats serve where the degrees are preconditioner enough.
 * Those are the graphs with far edges in any order of the nodes, and the only ones in which no slow mode magnifies rounding.
 */
final class FloatPencil {
    // A smaller graph takes milliseconds, and its ascent may converge to the floats' noise.
    private static final int LEAST_NODES = 512;
    // Conjugate gradients get past one thin cut by the degrees, but floats would lose its energy.
    private static final double LEAST_GAP = 0.01;
    private static final double MOST_DEGREE_RATIO = 4;

    final NormalizedRows graph;
    final NormalizedRows candidate;
    private final Preconditioner degrees;
    private final double[] scales;
    private final double[] roots;
    private final float[] pair;
    private final float[] products;

    private FloatPencil(Job job, MeasuredGraph measured, Graph edges, Graph sample, Grounding grounding) {
        scales = NormalizedRows.scalesOf(edges);
        roots = IntStream.range(0, scales.length)
                .mapToDouble(node -> Math.sqrt(edges.degree(node)))
                .toArray();
        graph = measured.inFloats(edges, scales);
        candidate = new NormalizedRows(job, sample, scales);
        degrees = Preconditioner.ofDegrees(edges, grounding);
        pair = new float[2 * scales.length];
        products = new float[pair.length];
    }

    /** For a candidate with G's components and its preconditioner. Null where doubles are needed or as quick. */
    static @Nullable FloatPencil ifSuitable(
            Job job, MeasuredGraph graph, Graph candidate, Preconditioner preconditioner) {
        Graph edges = graph.edgesForFloats();
        boolean suits = edges != null
                && preconditioner.gapByDegrees() >= LEAST_GAP
                && edges.nodeCount() >= LEAST_NODES
                && candidate.edgeCount() <= edges.edgeCount()
                && IntStream.range(0, edges.nodeCount())
                        .allMatch(node -> candidate.degree(node) <= MOST_DEGREE_RATIO * edges.degree(node)
                                && edges.degree(node) <= MOST_DEGREE_RATIO * candidate.degree(node));
        return edges != null && suits
                ? new FloatPencil(job, graph, edges, candidate, preconditioner.grounding())
                : null;
    }

    int nodeCount() {
        return scales.length;
    }

    /** A scaled vector whose part along any unit vector outside the null space is a standard normal number. */
    double[] draw(Job job, long seed) {
        double[] start = new double[scales.length];
        degrees.draw(job, new SplittableRandom(seed), start);
        for (int node = 0; node < start.length; node++) {
            start[node] *= scales[node];
        }
        return start;
    }

    double potential(int node, float scaled) {
        return scales[node] * scaled;
    }

    /**
     * The plain Laplacians times one or two vectors, to about six digits, which is enough for an ascent. Returns false if a vector is so smooth
     * that its energy would be lost, as on a thin cut that the test of mixing has missed.
     */
    boolean multiply(Job job, double[][] x, double[][] ofGraph, double[][] ofCandidate) {
        FloatBlocks.sweep(job, scales.length, (from, to) -> {
            for (int column = 0; column < x.length; column++) {
                double[] vector = x[column];
                for (int node = from; node < to; node++) {
                    pair[2 * node + column] = (float) (roots[node] * vector[node]);
                }
            }
        });
        FloatBlocks.sweep(job, scales.length, (from, to) -> {
            multiply(graph, from, to, ofGraph);
            multiply(candidate, from, to, ofCandidate);
        });
        AtomicBoolean precise = new AtomicBoolean(true);
        job.forEachOnCores(x.length, column -> precise.compareAndSet(true, isRough(x[column], ofGraph[column])));
        return precise.get();
    }

    private boolean isRough(double[] x, double[] product) {
        double energy = 0;
        double square = 0;
        for (int node = 0; node < x.length; node++) {
            energy += x[node] * product[node];
            square += roots[node] * x[node] * (roots[node] * x[node]);
        }
        return energy >= LEAST_GAP / 10 * square;
    }

    private void multiply(NormalizedRows rows, int from, int to, double[][] y) {
        rows.multiplyPair(from, to, pair, products);
        for (int column = 0; column < y.length; column++) {
            double[] vector = y[column];
            for (int node = from; node < to; node++) {
                vector[node] = roots[node] * products[2 * node + column];
            }
        }
    }
}
