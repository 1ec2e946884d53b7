package spectral.sketch.heavy;

import java.util.List;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.Grounding;
import spectral.linalg.Kernels;
import spectral.memory.DoubleArray;

/**
 * The potentials of a unit flow between any two nodes, in a coarse sparsifier with γ added to its diagonal: the matrix
 * (L + γI)⁻¹, at 8 bytes a pair in the job's arena.
 *
 * <p>It is the inverse of the solver's factorization, with no iterations. That is loose but linear, so the difference of
 * two columns is as good as a solve for the difference, however much larger the columns are.
 */
final class UnitFlows {
    private final int nodeCount;
    private final DoubleArray inverse;
    private final double[] diagonal;

    UnitFlows(Job job, int nodeCount) {
        this.nodeCount = nodeCount;
        inverse = job.arena().doubles((long) nodeCount * nodeCount);
        diagonal = new double[nodeCount];
    }

    /** Uses up {@code edges}. */
    void solve(Job job, EdgeList edges, double gamma, long seed) {
        try (Job scratch = job.scope()) {
            // γI is the Laplacian of a star around one more node, which is held at 0.
            Graph star = graphOf(scratch, List.of(star(scratch, gamma)));
            Grounding grounding = Grounding.of(star, SpanningForest.of(scratch, star));
            Graph graph = graphOf(scratch, List.of(edges, star(scratch, gamma)));
            ApproximateCholesky factor = new ApproximateCholesky(scratch, graph, grounding, seed);
            double unit = graph.trueWeight(1);
            job.forEach(
                    (nodeCount + Kernels.WIDTH - 1) / Kernels.WIDTH,
                    block -> solveColumns(job, factor, block * Kernels.WIDTH, unit));
        }
    }

    /** For a unit flow from this node to the ground. */
    DoubleArray.Slice potentials(int node) {
        return inverse.slice((long) node * nodeCount, (node + 1L) * nodeCount);
    }

    double resistance(int first, int second) {
        return diagonal[first] + diagonal[second] - 2 * inverse.get((long) first * nodeCount + second);
    }

    double trace() {
        double trace = 0;
        for (double entry : diagonal) {
            trace += entry;
        }
        return trace;
    }

    private void solveColumns(Job job, ApproximateCholesky factor, int first, double unit) {
        int columns = Math.min(Kernels.WIDTH, nodeCount - first);
        double[] block = new double[(nodeCount + 1) * Kernels.WIDTH];
        for (int column = 0; column < columns; column++) {
            block[(first + column) * Kernels.WIDTH + column] = 1 / unit;
        }
        factor.solveBlock(job, block);
        for (int column = 0; column < columns; column++) {
            long start = (long) (first + column) * nodeCount;
            for (int node = 0; node < nodeCount; node++) {
                inverse.set(start + node, block[node * Kernels.WIDTH + column]);
            }
            diagonal[first + column] = inverse.get(start + first + column);
        }
    }

    private EdgeList star(Job job, double gamma) {
        EdgeList star = new EdgeList(job.arena(), nodeCount);
        for (int node = 0; node < nodeCount; node++) {
            star.add(node, nodeCount, gamma);
        }
        return star;
    }

    private Graph graphOf(Job job, List<EdgeList> lists) {
        return GraphBuilder.fromTrueWeights(job, nodeCount + 1, lists, Aggregation.SUM);
    }
}
