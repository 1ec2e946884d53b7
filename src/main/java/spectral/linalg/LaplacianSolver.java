package spectral.linalg;

import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * Solves L·x = b by conjugate gradients: factor once, solve many times. All components are solved together, each held at 0 in its
 * root. The factor must be for this graph, and may be shared between threads and solvers.
 */
public final class LaplacianSolver {
    private final Job job;
    private final int size;
    private final Laplacian laplacian;
    private final ApproximateCholesky factor;

    public LaplacianSolver(Job job, Graph graph, ApproximateCholesky factor) {
        this.job = job;
        this.factor = factor;
        size = graph.nodeCount();
        laplacian = new Laplacian(graph);
    }

    public Grounding grounding() {
        return factor.grounding();
    }

    /** For one vector at a time, using all the job's threads. */
    public ConjugateGradients forVectors() {
        return new ConjugateGradients(
                size, 1, (x, y) -> laplacian.multiply(job, grounding(), x, y), (b, x) -> factor.solve(job, b, x));
    }

    /** For blocks of {@link Kernels#WIDTH} vectors, on a flat or flattened graph. Each thread may take its own. */
    public ConjugateGradients forBlocks() {
        return new ConjugateGradients(size, Kernels.WIDTH, (x, y) -> laplacian.multiplyBlock(job, x, y), (b, x) -> {
            System.arraycopy(b, 0, x, 0, b.length);
            factor.solveBlock(job, x);
        });
    }
}
