package spectral.sparsify;

import org.jspecify.annotations.Nullable;
import spectral.certificate.Energy;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Grounding;
import spectral.linalg.kernel.Block;
import spectral.linalg.kernel.Form;
import spectral.operator.Sampleable;

/** @deprecated It only forwards to a released {@link UnlistedGraph}. */
@Deprecated
record UnlistedOperator(UnlistedGraph graph, Energy energy) implements Sampleable {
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
        energy.multiply(job, grounding, x, y);
    }

    @Override
    public void multiply(Job job, Block x, Form form, Block y) {
        form.applyByColumns(x, y, (in, out) -> multiply(job, Grounding.flat(components(job), nodeCount()), in, out));
    }

    @Override
    public long workPerPass() {
        return energy.workPerPass();
    }

    @Override
    public boolean isStreamed() {
        return energy.isRead();
    }

    @Override
    public @Nullable Graph approximation(Job job, long seed) {
        return energy.standIn(job, seed);
    }

    @Override
    public @Nullable Graph list(Job job, long mostEdges) {
        return graph.list(job, mostEdges);
    }

    @Override
    public Pools pools(Job job, long seed) {
        UnlistedGraph.Pools pools = graph.pools(job, seed);
        return (owner, rate, drawSeed) -> {
            UnlistedGraph.Pool pool = pools.draw(owner, rate, drawSeed);
            return new Pool(pool.graph(), pool.own());
        };
    }
}
