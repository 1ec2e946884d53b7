package spectral.linalg;

import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * Solves L·x = b by conjugate gradients with an {@link ApproximateCholesky} preconditioner: factor once, solve many
 * times. All components are solved together, each held at 0 in its root. The factor lives in the job's arena.
 */
public final class LaplacianSolver {
    private final Job job;
    private final Graph graph;
    private final Grounding grounding;
    private final Laplacian laplacian;
    private final ApproximateCholesky factor;

    /** The preconditioner must be for this graph, and may be shared between threads and solvers. */
    public LaplacianSolver(Job job, Graph graph, Preconditioner preconditioner) {
        this.job = job;
        this.graph = graph;
        grounding = preconditioner.grounding();
        laplacian = new Laplacian(graph, grounding);
        factor = preconditioner.factor();
    }

    /** Factors {@code approximation}: the graph itself, or a sparser one that holds its spanning forest. */
    public static LaplacianSolver of(Job job, Graph graph, Graph approximation, Grounding grounding, long seed) {
        return new LaplacianSolver(job, graph, Preconditioner.of(job, approximation, grounding, seed));
    }

    /** For {@link #forBlocks} on a graph that {@link Grounding#flatten} gave. */
    public static LaplacianSolver ofFlattened(Job job, Graph graph, Grounding grounding, long seed) {
        return new LaplacianSolver(
                job, graph, new Preconditioner(grounding, new ApproximateCholesky(job, graph, grounding, seed)));
    }

    Graph graph() {
        return graph;
    }

    Preconditioner preconditioner() {
        return new Preconditioner(grounding, factor);
    }

    public Grounding grounding() {
        return grounding;
    }

    public Laplacian laplacian() {
        return laplacian;
    }

    /** For one vector at a time, using all the job's threads. */
    public ConjugateGradients forVectors() {
        return new ConjugateGradients(laplacian.size(), 1, (x, y) -> laplacian.multiply(job, x, y), (b, x) -> {
            System.arraycopy(b, 0, x, 0, b.length);
            factor.solve(job, x);
        });
    }

    /** For blocks of {@link Kernels#WIDTH} vectors, on a flat or flattened graph. Each thread may take its own. */
    public ConjugateGradients forBlocks() {
        return new ConjugateGradients(
                laplacian.size(), Kernels.WIDTH, (x, y) -> laplacian.multiplyBlock(job, x, y), (b, x) -> {
                    System.arraycopy(b, 0, x, 0, b.length);
                    factor.solveBlock(job, x);
                });
    }
}
