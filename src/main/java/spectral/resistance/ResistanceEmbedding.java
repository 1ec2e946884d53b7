package spectral.resistance;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.Grounding;
import spectral.linalg.Kernels;
import spectral.linalg.Laplacian;
import spectral.linalg.LaplacianSolver;
import spectral.linalg.Mixing;
import spectral.linalg.SparseRows;

/**
 * A point for each node, such that squared distances estimate effective resistances (Spielman and Srivastava).
 *
 * <p>Each coordinate is the potential that random signs on the edges produce. With k coordinates an estimate has a
 * relative standard deviation of at most √(2/k), plus the error of the solves. The points are on the heap, 8·k bytes a
 * node, in blocks of {@link Kernels#WIDTH} coordinates.
 *
 * @param mixing null if the solves needed a factor
 */
record ResistanceEmbedding(double[][] blocks, @Nullable Mixing mixing) {
    private static final int MOST_ITERATIONS = 200;

    /** For a flat or flattened graph. The blocks are solved in parallel, with no factor if the graph mixes well. */
    public static ResistanceEmbedding of(
            Job job, Laplacian laplacian, Grounding grounding, int blockCount, double tolerance, long seed) {
        Graph graph = laplacian.graph();
        double[][] blocks = new double[blockCount][];
        int dimensions = blockCount * Kernels.WIDTH;
        try (Job scratch = job.scope()) {
            Mixing mixing = Mixing.find(scratch, laplacian, grounding, seed);
            Consumer<double[]> solve;
            if (mixing == null) {
                LaplacianSolver solver =
                        new LaplacianSolver(scratch, graph, new ApproximateCholesky(scratch, graph, grounding, seed));
                solve = block -> solver.forBlocks().solve(block, tolerance, MOST_ITERATIONS);
            } else {
                solve = block -> mixing.solveBlock(job, laplacian, block, 1.0 / dimensions, tolerance);
            }
            job.forEach(blockCount, block -> {
                blocks[block] = randomDemands(job, graph, dimensions, Hashing.hash(seed, block));
                solve.accept(blocks[block]);
            });
            return new ResistanceEmbedding(blocks, mixing);
        }
    }

    static double[] randomDemands(Job job, Graph graph, int dimensions, long seed) {
        double[] demands = new double[Math.multiplyExact(graph.nodeCount(), Kernels.WIDTH)];
        graph.forEachEdge(job, (source, target, weight) -> {
            long signs = Hashing.hash(seed, Pairs.of(source, target));
            long size = Double.doubleToRawLongBits(Math.sqrt(weight / dimensions));
            for (int column = 0; column < Kernels.WIDTH; column++) {
                double flow = Double.longBitsToDouble(size | ((signs >>> column) << 63));
                demands[source * Kernels.WIDTH + column] += flow;
                demands[target * Kernels.WIDTH + column] -= flow;
            }
        });
        return demands;
    }

    public double squaredDistance(int first, int second) {
        double sum = 0;
        for (double[] block : blocks) {
            for (int column = 0; column < Kernels.WIDTH; column++) {
                double gap = block[first * Kernels.WIDTH + column] - block[second * Kernels.WIDTH + column];
                sum += gap * gap;
            }
        }
        return sum;
    }

    /** Adds the squared length of each edge in a node's row to {@code sums}. */
    void addSquaredLengths(Graph graph, int node, double[] sums) {
        SparseRows rows = new SparseRows(graph.targets(), graph.weights());
        for (double[] block : blocks) {
            Kernels.ACTIVE.addSquaredDistances(rows, graph.rowStart(node), graph.rowEnd(node), node, block, sums);
        }
    }
}
