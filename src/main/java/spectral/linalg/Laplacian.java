package spectral.linalg;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.kernel.Block;
import spectral.linalg.kernel.Form;
import spectral.linalg.kernel.RowMatrix;

/**
 * A graph's Laplacian as an operator on the vectors of a {@link Grounding}. It sums flows, w·(xᵤ − xᵥ), and never forms
 * degree·xᵤ, so a weak edge between heavy clusters is not lost to rounding.
 */
public final class Laplacian {
    private final Graph graph;
    private final Grounding grounding;

    private final BlockProduct product;

    public Laplacian(Graph graph, Grounding grounding) {
        this(graph, grounding, null);
    }

    Laplacian(Graph graph, Grounding grounding, @Nullable RowMatrix rows) {
        this.graph = graph;
        this.grounding = grounding;
        product = new BlockProduct(graph, rows);
    }

    public int size() {
        return graph.nodeCount();
    }

    /** y = L·x, on all the job's threads. One call at a time. */
    public void multiply(Job job, double[] x, double[] y) {
        product.multiply(job, grounding, new double[][] {x}, new double[][] {y});
    }

    /** Y = L·X for a block of {@link Kernels#WIDTH} vectors of a flat grounding. Several threads may ask at once. */
    public void multiplyBlock(Job job, double[] x, double[] y) {
        product.multiply(job, new Block(x, Kernels.WIDTH), Form.LAPLACIAN, new Block(y, Kernels.WIDTH));
    }

    /** A Gaussian vector with covariance L. Solving for it favours no direction, in L's own norm. */
    public double[] randomDemand(Job job, RandomGenerator random) {
        double[] demand = new double[size()];
        graph.forEachEdge(job, (source, target, weight) -> {
            grounding.addFlow(source, target, Math.sqrt(weight) * random.nextGaussian(), demand);
        });
        return demand;
    }
}
