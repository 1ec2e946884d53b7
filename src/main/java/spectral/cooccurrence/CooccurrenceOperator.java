package spectral.cooccurrence;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Grounding;
import spectral.operator.Neighbourhoods;
import spectral.operator.Reducible;
import spectral.operator.Sampleable;
import spectral.operator.Shape;

/** A co-occurrence graph as an operator. A product takes two passes over the memberships, and no pair is built for it. */
@Internal
public record CooccurrenceOperator(Cooccurrence graph) implements Reducible, Sampleable {
    // A membership is visited twice in a pass, once for each vector.
    private static final int WORK_PER_MEMBERSHIP = 2;
    // The rate of an uncertified sample at ε = 0.5. It only preconditions.
    private static final double APPROXIMATION_RATE = 12;

    @Override
    public int nodeCount() {
        return graph.nodeCount();
    }

    @Override
    public int unitExponent() {
        return graph.unitExponent();
    }

    @Override
    public long edgeCount() {
        return graph.pairCount();
    }

    @Override
    public double[] degrees() {
        return graph.degrees();
    }

    @Override
    public Components components(Job job) {
        return graph.components();
    }

    @Override
    public void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
        job.forEach(x.length, column -> graph.multiply(job, grounding, x[column], y[column]));
    }

    @Override
    public long workPerPass() {
        return WORK_PER_MEMBERSHIP * graph.stars().edgeCount();
    }

    @Override
    public Graph approximation(Job job, long seed) {
        return pools(job, seed).draw(job, APPROXIMATION_RATE, seed).graph();
    }

    @Override
    public double quadraticForm(Job job, double[] x) {
        return graph.energyOf(job, x);
    }

    @Override
    public Shape shape(Job job) {
        Shape plain = Reducible.super.shape(job);
        return new Shape(plain.nodes(), plain.components(), null, graph.groupCount(), graph.pairCount());
    }

    @Override
    public Graph equivalent() {
        return graph.stars();
    }

    @Override
    public @Nullable Graph list(Job job, long mostEdges) {
        return graph.list(job, mostEdges);
    }

    @Override
    public Pools pools(Job job, long seed) {
        return new PairSampler(job, graph, seed);
    }

    @Override
    public Supplier<Neighbourhoods> neighbourhoods(Job job) {
        Factors factors = new Factors(job, graph);
        return () -> new SharedGroups(graph, factors);
    }

    @Override
    public double weightBetween(int source, int target) {
        double[] sum = {0};
        graph.forEachSharedGroup(
                source,
                target,
                (group, first, second) -> sum[0] += Factors.of(
                                graph, group, graph.stars().weights().get(first))
                        * Factors.of(graph, group, graph.stars().weights().get(second)));
        return sum[0];
    }

    /** Equal weights that are summed in different orders may round differently. */
    @Override
    public double weightTolerance() {
        return 1e-12;
    }
}
