package spectral.sketch.heavy;

import java.util.Arrays;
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
import spectral.sparsify.DegreeMatching;

/**
 * For a graph. The inverse is that of the solver's factorization, with no iterations. That is loose but linear, so the
 * difference of two columns is as good as a solve for the difference, however much larger the columns are.
 */
record GraphChain(GraphRows edges) implements Chain {
    @Override
    public double rate() {
        return 8;
    }

    @Override
    public int nullity() {
        return 1;
    }

    /** No eigenvalue but 0 lies below four times this, even in a path. */
    @Override
    public double lastGamma(double[] diagonal) {
        return 1 / Math.pow(diagonal.length, 2);
    }

    @Override
    public void invert(Job job, WeightedRows rows, double gamma, long seed, Inverse inverse) {
        int size = inverse.size();
        try (Job scratch = job.scope()) {
            // γI is the Laplacian of a star around one more node, which is held at 0.
            Graph star = GraphBuilder.fromTrueWeights(
                    scratch, size + 1, List.of(star(scratch, size, gamma)), Aggregation.SUM);
            Grounding grounding = Grounding.of(star, SpanningForest.of(scratch, star));
            Graph graph = GraphBuilder.fromTrueWeights(
                    scratch, size + 1, List.of(listOf(scratch, rows), star(scratch, size, gamma)), Aggregation.SUM);
            ApproximateCholesky factor = new ApproximateCholesky(scratch, graph, grounding, seed);
            job.forEach(
                    (size + Kernels.WIDTH - 1) / Kernels.WIDTH,
                    block -> solveColumns(job, factor, block * Kernels.WIDTH, graph.trueWeight(1), inverse));
        }
    }

    @Override
    public void balance(Job job, WeightedRows sample, double[] diagonal) {
        try (EdgeList none = new EdgeList(job.arena());
                EdgeList list = listOf(job, sample)) {
            DegreeMatching.match(job, none, list, diagonal);
            Arrays.setAll(sample.weights(), list::weight);
        }
    }

    /** In the job's arena. */
    EdgeList listOf(Job job, WeightedRows rows) {
        EdgeList list = new EdgeList(job.arena(), rows.rows().length);
        for (int at = 0; at < rows.rows().length; at++) {
            list.add(edges.first(rows.rows()[at]), edges.second(rows.rows()[at]), rows.weights()[at]);
        }
        return list;
    }

    private static void solveColumns(Job job, ApproximateCholesky factor, int first, double unit, Inverse inverse) {
        int columns = Math.min(Kernels.WIDTH, inverse.size() - first);
        double[] block = new double[(inverse.size() + 1) * Kernels.WIDTH];
        for (int column = 0; column < columns; column++) {
            block[(first + column) * Kernels.WIDTH + column] = 1 / unit;
        }
        factor.solveBlock(job, block);
        for (int column = 0; column < columns; column++) {
            for (int node = 0; node < inverse.size(); node++) {
                inverse.set(first + column, node, block[node * Kernels.WIDTH + column]);
            }
        }
    }

    private static EdgeList star(Job job, int size, double gamma) {
        EdgeList star = new EdgeList(job.arena(), size);
        for (int node = 0; node < size; node++) {
            star.add(node, size, gamma);
        }
        return star;
    }
}
