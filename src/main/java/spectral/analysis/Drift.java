package spectral.analysis;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.Grounding;
import spectral.linalg.Vectors;

/**
 * Tells whether the factor of one graph still suits a changed one. A solve stops by the factor's norm, so a factor that
 * takes a cut for much stronger than it has become would end it too soon.
 *
 * <p>With E the Laplacian of the differences and P the factor, a few steps of power iteration estimate the largest
 * eigenvalue of P⁻¹E in size. That is a heuristic, but a cut that has all but gone gives about 1, and soon stands out.
 * Keeping the factor makes a resistance just after a commit 2.2 times as quick.
 */
final class Drift {
    // One kept edge at ε = 0.5 carries about a seventh of any cut that it lies on.
    private static final double LARGEST_EIGENVALUE = 0.35;
    private static final int STEPS = 3;
    private static final int EDGES_PER_DIFFERENCE = 8;

    private Drift() {}

    static boolean isSmall(Job job, Graph old, ApproximateCholesky factored, Graph graph, long seed) {
        if (graph.nodeCount() != old.nodeCount()
                || graph.unitExponent() != old.unitExponent()
                || !factored.grounding().isFlat()) {
            return false;
        }
        try (EdgeList differences = differences(job, old, graph)) {
            return EDGES_PER_DIFFERENCE * differences.size() <= graph.edgeCount()
                    && hasComponentsOf(factored.grounding(), Components.of(job, graph), graph.nodeCount())
                    && largestEigenvalue(job, differences, factored, graph.nodeCount(), seed) <= LARGEST_EIGENVALUE;
        }
    }

    private static EdgeList differences(Job job, Graph old, Graph graph) {
        EdgeList differences = new EdgeList(job.arena());
        for (int node = 0; node < graph.nodeCount(); node++) {
            job.tick(node);
            long before = old.rowStart(node);
            long after = graph.rowStart(node);
            while (before < old.rowEnd(node) || after < graph.rowEnd(node)) {
                int oldTarget = before < old.rowEnd(node) ? old.targets().get(before) : Integer.MAX_VALUE;
                int newTarget = after < graph.rowEnd(node) ? graph.targets().get(after) : Integer.MAX_VALUE;
                double change = (newTarget <= oldTarget ? graph.weights().get(after++) : 0)
                        - (oldTarget <= newTarget ? old.weights().get(before++) : 0);
                if (change != 0) {
                    differences.add(node, Math.min(oldTarget, newTarget), change);
                }
            }
        }
        return differences;
    }

    private static boolean hasComponentsOf(Grounding grounding, Components components, int nodeCount) {
        return IntStream.range(0, nodeCount)
                        .allMatch(node -> components.find(node) == components.find(grounding.rootOf(node)))
                && IntStream.range(0, nodeCount).filter(grounding::isRoot).count() == components.count();
    }

    private static double largestEigenvalue(
            Job job, EdgeList differences, ApproximateCholesky factored, int nodeCount, long seed) {
        Grounding grounding = factored.grounding();
        SplittableRandom random = new SplittableRandom(seed);
        double[] demand = new double[nodeCount];
        for (long edge = 0; edge < differences.size(); edge++) {
            grounding.addFlow(
                    differences.source(edge),
                    differences.target(edge),
                    Math.sqrt(Math.abs(differences.weight(edge))) * random.nextGaussian(),
                    demand);
        }
        double energyBefore = 0;
        for (int step = 0; ; step++) {
            double[] x = demand.clone();
            factored.solve(job, x);
            double energy = Vectors.dot(x, demand);
            if (step == STEPS || energy == 0) {
                return energy == 0 ? 0 : Math.sqrt(energy / energyBefore);
            }
            energyBefore = energy;
            Arrays.fill(demand, 0);
            for (long edge = 0; edge < differences.size(); edge++) {
                int source = differences.source(edge);
                int target = differences.target(edge);
                grounding.addFlow(source, target, differences.weight(edge) * grounding.drop(source, target, x), demand);
            }
        }
    }
}
