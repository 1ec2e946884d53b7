package spectral.sparsify;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Stream;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.linalg.Grounding;
import spectral.operator.GraphOperator;

/**
 * A graph that is read again for each product.
 *
 * @param edgeCount may count repeats
 * @param sample gives a graph in memory with the same nodes, components and unit, and about the same degrees
 */
record StreamedOperator(EdgePasses edges, long edgeCount, Supplier<Graph> sample) implements GraphOperator {
    // Reading a stored relationship takes as long as this many visits to an edge in memory, about.
    private static final int WORK_PER_EDGE_READ = 100;

    @Override
    public int nodeCount() {
        return sample.get().nodeCount();
    }

    @Override
    public int unitExponent() {
        return sample.get().unitExponent();
    }

    @Override
    public double[] degrees() {
        return sample.get().degrees();
    }

    @Override
    public Components components(Job job) {
        return Components.of(job, sample.get());
    }

    @Override
    public void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
        Stream.of(y).forEach(product -> Arrays.fill(product, 0));
        edges.multiply(job, grounding, unitExponent(), x, y);
    }

    @Override
    public void multiply(Job job, Block x, Form form, Block y) {
        form.applyByColumns(x, y, (in, out) -> multiply(job, Grounding.flat(components(job), nodeCount()), in, out));
    }

    @Override
    public long workPerPass() {
        return WORK_PER_EDGE_READ * edgeCount;
    }

    @Override
    public boolean isStreamed() {
        return true;
    }

    @Override
    public Graph approximation(Job job, long seed) {
        return sample.get();
    }
}
