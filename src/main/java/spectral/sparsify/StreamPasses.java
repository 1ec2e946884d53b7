package spectral.sparsify;

import spectral.graph.EdgeStream;
import spectral.graph.Job;
import spectral.linalg.FlowSums;
import spectral.linalg.Grounding;

/** The passes over a stream, on the calling thread. */
record StreamPasses(EdgeStream edges) implements EdgePasses {
    @Override
    public StreamSample sample(Job job, Goal goal, long seed) {
        // The pass reports the progress, and the rounds within it do not.
        StreamSample sample = new StreamSample(job.quiet(), goal, seed);
        edges.forEachEdge(job, sample::add);
        return sample;
    }

    @Override
    public void multiply(Job job, Grounding grounding, int unitExponent, double[][] x, double[][] y) {
        double toUnit = Math.scalb(1.0, -unitExponent);
        FlowSums sums = new FlowSums(grounding, x);
        edges.forEachEdge(job, (source, target, trueWeight) -> {
            // Only a stream that has changed joins two components, and it fails at the end of this pass.
            if (grounding.rootOf(source) == grounding.rootOf(target)) {
                sums.add(source, target, trueWeight * toUnit);
            }
        });
        sums.addTo(y);
    }
}
