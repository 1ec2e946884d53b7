package spectral.cooccurrence;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Grounding;
import spectral.linalg.kernel.Block;
import spectral.linalg.kernel.Form;
import spectral.linalg.kernel.Interleaving;
import spectral.operator.GraphOperator;
import spectral.operator.Neighbourhoods;
import spectral.operator.Sampleable;
import spectral.operator.Shape;
import spectral.operator.WithEquivalent;

/** A co-occurrence graph as an operator. A product is two calls of the kernel, to the groups and back, and no pair is built for it. */
@Internal
public final class CooccurrenceOperator implements WithEquivalent, Sampleable {
    // A membership is visited twice in a pass.
    private static final int WORK_PER_MEMBERSHIP = 2;
    // The rate of an uncertified sample at ε = 0.5. It only preconditions.
    private static final double APPROXIMATION_RATE = 12;

    private final Cooccurrence graph;
    private final Interleaving interleaving = new Interleaving();
    private Block centres = Block.zeros(0, 1);

    public CooccurrenceOperator(Cooccurrence graph) {
        this.graph = graph;
    }

    public Cooccurrence graph() {
        return graph;
    }

    @Override
    public GraphOperator forAnotherThread() {
        return new CooccurrenceOperator(graph);
    }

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
    public void multiply(Job job, Block x, Form form, Block y) {
        if (!graph.hasEvenWeights()) {
            form.applyByColumns(x, y, (in, out) -> multiply(job, Grounding.none(0), in, out));
            return;
        }
        if (centres.width() != x.width() || centres.nodeCount() == 0) {
            centres = Block.zeros(graph.stars().nodeCount(), x.width());
        }
        graph.groups().averageAtCentres(job, x, centres);
        graph.memberRows().multiply(job, centres, x, form, y);
    }

    @Override
    public void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
        if (grounding.isFlat() && graph.hasEvenWeights()) {
            interleaving.multiply(job, this, x, y);
            return;
        }
        job.forEach(x.length, column -> {
            Arrays.fill(y[column], 0);
            graph.groups().addFlows(job, grounding, x[column], y[column]);
        });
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
        Shape plain = WithEquivalent.super.shape(job);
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
