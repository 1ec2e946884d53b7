package spectral.resistance;

import java.util.Arrays;
import java.util.SplittableRandom;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.ConjugateGradients;
import spectral.linalg.Grounding;
import spectral.linalg.Kernels;
import spectral.linalg.Laplacian;
import spectral.linalg.LaplacianSolver;
import spectral.memory.DoubleArray;

/**
 * The effective resistance of every edge, by Spielman and Srivastava's random projections, with a relative error that
 * 95% of the edges meet.
 *
 * <p>R = 1/dᵤ + 1/dᵥ − 2w/(dᵤ·dᵥ) + the resistance between the two ends' neighbourhoods, exactly. Only the last part is
 * projected, so the number of projections follows its share: a few blocks on a dense graph, and up to 14/ε² on a mesh.
 * The normal approximation sets that number, for about 1% of the edges to miss. If solving for each edge is no more
 * work, that is done instead. The result, 8 bytes an edge, is in true units and in the job's arena.
 */
public final class EdgeResistances {
    // A normal variable lies beyond this with a probability of 1%.
    private static final double DEVIATIONS = 2.6;
    private static final double SHARE_QUANTILE = 0.98;
    private static final int FIRST_BLOCKS = 4;
    // An exact solve for a node takes about as long as this many loose ones.
    private static final double SOLVES_PER_EXACT_NODE = 4;
    /** A block under conjugate gradients, and its flows. */
    public static final long HEAP_BYTES_PER_NODE_AND_THREAD = 5L * Kernels.WIDTH * Double.BYTES;

    private static final int SHARE_BINS = 100;

    private static final long ALWAYS_EXACT_EDGES = 1000;

    private final Job job;
    private final Graph graph;
    private final ApproximateCholesky preconditioner;
    private final double epsilon;
    private final long seed;
    private final DoubleArray sums;

    private EdgeResistances(Job job, Graph graph, ApproximateCholesky preconditioner, double epsilon, long seed) {
        this.job = job;
        this.graph = graph;
        this.preconditioner = preconditioner;
        this.epsilon = epsilon;
        this.seed = Hashing.derive(seed, "projections");
        sums = job.arena().doubles(graph.edgeCount());
    }

    public static DoubleArray of(Job job, Graph graph, ApproximateCholesky preconditioner, double epsilon, long seed) {
        if (graph.edgeCount() > ALWAYS_EXACT_EDGES) {
            EdgeResistances projections = new EdgeResistances(job, graph, preconditioner, epsilon, seed);
            if (preconditioner.grounding().isFlat()
                    ? projections.projectNeighbourhoods()
                    : projections.projectWhole()) {
                return projections.sums;
            }
            projections.sums.close();
        }
        double tolerance = Math.max(1e-14, Math.min(1e-8, epsilon));
        return PairResistances.of(
                job,
                graph,
                preconditioner,
                graph.edgeCount(),
                edge -> Pairs.of(graph.source(edge), graph.targets().get(edge)),
                tolerance);
    }

    /** Returns false if exact solves would take no longer. */
    private boolean projectNeighbourhoods() {
        addBlocks(0, FIRST_BLOCKS, 0);
        double dimensions = dimensionsFor(highShare());
        if (dimensions > Math.min(graph.edgeCount(), SOLVES_PER_EXACT_NODE * graph.nodeCount())) {
            return false;
        }
        long blocks = Math.max(FIRST_BLOCKS, (long) Math.ceil(dimensions / Kernels.WIDTH));
        addBlocks(FIRST_BLOCKS, blocks, 1.0 / blocks);
        finish((source, target, edge) -> exactPart(source, target, edge) + sums.get(edge) / (blocks * Kernels.WIDTH));
        return true;
    }

    /** For weights so far apart that only the grounding can take an edge's drop. */
    private boolean projectWhole() {
        double dimensions = Math.ceil(dimensionsFor(1));
        if (dimensions > graph.edgeCount()) {
            return false;
        }
        LaplacianSolver solver = new LaplacianSolver(job, graph, preconditioner);
        ConjugateGradients solves = solver.forVectors();
        Grounding grounding = solver.grounding();
        SplittableRandom random = new SplittableRandom(seed);
        for (long done = 0; done < dimensions; done++) {
            job.progress().report("resistances", done / dimensions);
            double[] x = new Laplacian(graph).randomDemand(job, solver.grounding(), random);
            PairResistances.solve(solves, x, epsilon / 1000);
            update((source, target, edge) -> sums.get(edge) + Math.pow(grounding.drop(source, target, x), 2));
        }
        finish((source, target, edge) -> sums.get(edge) / dimensions);
        return true;
    }

    private double dimensionsFor(double share) {
        return 2 * Math.pow(DEVIATIONS * share / epsilon, 2);
    }

    /** Solves a block on each thread, and adds them up in a fixed order. */
    private void addBlocks(long from, long to, double progressPerBlock) {
        for (long first = from; first < to; first += job.workers().threads()) {
            job.progress().report("resistances", first * progressPerBlock);
            long start = first;
            double[][] blocks = new double[(int) Math.min(job.workers().threads(), to - first)][];
            job.forEach(blocks.length, index -> blocks[index] = neighbourhoodMeans(start + index));
            ResistanceEmbedding embedding = new ResistanceEmbedding(blocks, null);
            graph.forEachLane(job, (lane, fromRow, toRow) -> {
                for (int node = fromRow; node < toRow; node++) {
                    double[] row = new double[graph.rowTargets(node).length()];
                    long rowStart = graph.rowStart(node);
                    Arrays.setAll(row, i -> sums.get(rowStart + i));
                    embedding.addSquaredLengths(graph, node, row);
                    for (int i = 0; i < row.length; i++) {
                        sums.set(rowStart + i, row[i]);
                    }
                }
            });
        }
    }

    private double[] neighbourhoodMeans(long block) {
        double[] points = ResistanceEmbedding.randomDemands(job, graph, 1, Hashing.hash(seed, block));
        ConjugateGradients solves = new LaplacianSolver(job, graph, preconditioner).forBlocks();
        PairResistances.solve(solves, points, epsilon / 20);
        double[] flows = new double[points.length];
        new Laplacian(graph).multiplyBlock(job, points, flows);
        Arrays.setAll(points, i -> points[i] - (flows[i] == 0 ? 0 : flows[i] / graph.degree(i / Kernels.WIDTH)));
        return points;
    }

    /** The projected part's share of the resistance, which few edges exceed. */
    private double highShare() {
        long[] counts = new long[SHARE_BINS + 1];
        long[] next = {0};
        graph.forEachEdge(job, (source, target, weight) -> {
            long edge = next[0]++;
            double projected = sums.get(edge) / (FIRST_BLOCKS * Kernels.WIDTH);
            counts[
                    (int) Math.min(
                            SHARE_BINS,
                            Math.ceil(SHARE_BINS * projected / (projected + exactPart(source, target, edge))))]++;
        });
        int bin = 0;
        for (long seen = counts[0]; seen < SHARE_QUANTILE * graph.edgeCount(); ) {
            seen += counts[++bin];
        }
        return (double) Math.max(1, bin) / SHARE_BINS;
    }

    private double exactPart(int source, int target, long edge) {
        double weight = graph.weights().get(edge);
        return (1 - weight / graph.degree(target)) / graph.degree(source)
                + (1 - weight / graph.degree(source)) / graph.degree(target);
    }

    private interface EdgeValue {
        double at(int source, int target, long edge);
    }

    /** No resistance exceeds that of the edge itself. */
    private void finish(EdgeValue resistance) {
        update((source, target, edge) -> Math.scalb(
                Math.min(
                        resistance.at(source, target, edge), 1 / graph.weights().get(edge)),
                -graph.unitExponent()));
    }

    private void update(EdgeValue value) {
        graph.forEachLane(job, (lane, from, to) -> {
            for (int source = from; source < to; source++) {
                for (long edge = graph.rowStart(source); edge < graph.rowEnd(source); edge++) {
                    sums.set(edge, value.at(source, graph.targets().get(edge), edge));
                }
            }
        });
    }
}
