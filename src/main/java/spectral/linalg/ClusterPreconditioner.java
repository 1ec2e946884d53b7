package spectral.linalg;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;

/**
 * A preconditioner with no fill, for a flat grounding. Inside each cluster of nodes it is their degrees, and between the clusters'
 * means it is a factor of the contracted graph. With the components as clusters, it is the degrees alone.
 * {@link Mixing} chooses it, and gives its gain.
 */
final class ClusterPreconditioner implements Preconditioner {
    private static final int WIDTH = Kernels.WIDTH;

    // Halving the clusters' part of P⁻¹, which overlaps the degrees', saves a certificate up to a sixth of its steps.
    private static final double STIFFENING = 2;

    private final Grounding grounding;
    private final int[] roots;
    private final double[] degrees;
    private final double[] inverseDegrees;
    private final int[] clusters;
    private final double[] inverseVolumes;
    private final @Nullable ApproximateCholesky between;

    private ClusterPreconditioner(
            double[] degrees, Grounding grounding, int[] clusters, int count, @Nullable ApproximateCholesky between) {
        this.grounding = grounding;
        this.degrees = degrees;
        this.clusters = clusters;
        this.between = between;
        roots = IntStream.range(0, degrees.length).filter(grounding::isRoot).toArray();
        inverseDegrees = inverses(degrees);
        inverseVolumes = inverses(sumByCluster(degrees, count));
    }

    static ClusterPreconditioner ofDegrees(double[] degrees, Grounding grounding) {
        int[] components = new int[degrees.length];
        int count = 0;
        for (int node = 0; node < degrees.length; node++) {
            components[node] = grounding.isRoot(node) ? count++ : 0;
        }
        Arrays.setAll(components, node -> components[grounding.rootOf(node)]);
        return new ClusterPreconditioner(degrees, grounding, components, count, null);
    }

    /** The small factor lives in the job's arena. */
    static ClusterPreconditioner ofClusters(Job job, Graph graph, Grounding grounding, long seed) {
        try (Job scratch = job.scope()) {
            return of(job, graph, Contraction.of(scratch, graph), grounding, seed);
        }
    }

    /** One with the same clusters, for another graph with the same components. */
    ClusterPreconditioner forSimilar(Job job, Graph graph, Grounding ofGraph, long seed) {
        if (isDegreesAlone()) {
            return ofDegrees(graph.degrees(), ofGraph);
        }
        try (Job scratch = job.scope()) {
            return of(
                    job,
                    graph,
                    new Contraction(clusters, GraphBuilder.contracted(scratch, graph, clusters)),
                    ofGraph,
                    seed);
        }
    }

    private static ClusterPreconditioner of(
            Job job, Graph graph, Contraction contraction, Grounding grounding, long seed) {
        Graph small = contraction.graph();
        small.reweigh(job, (source, target, weight) -> STIFFENING * weight);
        return new ClusterPreconditioner(
                graph.degrees(),
                grounding,
                contraction.clusters(),
                small.nodeCount(),
                new ApproximateCholesky(job, small, Grounding.flat(job, small), seed));
    }

    @Override
    public Grounding grounding() {
        return grounding;
    }

    boolean isDegreesAlone() {
        return between == null;
    }

    /** A root's own demand is not read: it takes up what its component leaves over. */
    @Override
    public void solve(Job job, double[] demand, double[] x) {
        System.arraycopy(demand, 0, x, 0, x.length);
        balanceAtRoots(x);
        double[] offsets = new double[inverseVolumes.length];
        if (between != null) {
            double[] sums = sumByCluster(x, offsets.length);
            System.arraycopy(sums, 0, offsets, 0, sums.length);
            between.solve(job, offsets);
            Arrays.setAll(offsets, cluster -> offsets[cluster] - sums[cluster] * inverseVolumes[cluster]);
        }
        if (roots.length == 1) {
            double level = x[roots[0]] * inverseDegrees[roots[0]] + offsets[clusters[roots[0]]];
            Arrays.setAll(offsets, cluster -> offsets[cluster] - level);
        }
        for (int node = 0; node < x.length; node++) {
            x[node] = x[node] * inverseDegrees[node] + offsets[clusters[node]];
        }
        for (int node = 0; roots.length > 1 && node < x.length; node++) {
            x[node] -= grounding.isRoot(node) ? 0 : x[grounding.rootOf(node)];
        }
        for (int root : roots) {
            x[root] = 0;
        }
    }

    /** For a block of demands that sum to zero on each component. The potentials are not measured from the roots. */
    void solveBlock(Job job, double[] demands, double[] x) {
        double[] offsets = new double[inverseVolumes.length * WIDTH];
        if (between != null) {
            for (int node = 0; node < clusters.length; node++) {
                for (int column = 0; column < WIDTH; column++) {
                    offsets[clusters[node] * WIDTH + column] += demands[node * WIDTH + column];
                }
            }
            double[] sums = offsets.clone();
            between.solveBlock(job, offsets);
            Arrays.setAll(offsets, i -> offsets[i] - sums[i] * inverseVolumes[i / WIDTH]);
        }
        for (int node = 0; node < clusters.length; node++) {
            for (int column = 0; column < WIDTH; column++) {
                x[node * WIDTH + column] = demands[node * WIDTH + column] * inverseDegrees[node]
                        + offsets[clusters[node] * WIDTH + column];
            }
        }
    }

    /** White noise, with each cluster's sum replaced by the factor's own. */
    @Override
    public void draw(Job job, RandomGenerator random, double[] demand) {
        Arrays.setAll(demand, node -> Math.sqrt(degrees[node]) * random.nextGaussian());
        double[] changes = new double[inverseVolumes.length];
        if (between != null) {
            between.draw(job, random, changes);
        }
        Vectors.addScaled(changes, -1, sumByCluster(demand, changes.length));
        Arrays.setAll(
                demand,
                node -> demand[node] + degrees[node] * inverseVolumes[clusters[node]] * changes[clusters[node]]);
    }

    private void balanceAtRoots(double[] demand) {
        for (int root : roots) {
            demand[root] = 0;
        }
        if (roots.length == 1) {
            demand[roots[0]] = -Vectors.sum(demand, 0, demand.length);
            return;
        }
        for (int node = 0; node < demand.length; node++) {
            demand[grounding.rootOf(node)] -= grounding.isRoot(node) ? 0 : demand[node];
        }
    }

    /** Neighbours often share a cluster, and each would wait for the last one's sum in memory, so the nodes take turns. */
    private double[] sumByCluster(double[] values, int count) {
        double[] sums = new double[count];
        int quarter = values.length / 4;
        for (int node = 0; node < quarter; node++) {
            sums[clusters[node]] += values[node];
            sums[clusters[node + quarter]] += values[node + quarter];
            sums[clusters[node + 2 * quarter]] += values[node + 2 * quarter];
            sums[clusters[node + 3 * quarter]] += values[node + 3 * quarter];
        }
        for (int node = 4 * quarter; node < values.length; node++) {
            sums[clusters[node]] += values[node];
        }
        return sums;
    }

    private static double[] inverses(double[] values) {
        return Arrays.stream(values).map(value -> value > 0 ? 1 / value : 0).toArray();
    }
}
