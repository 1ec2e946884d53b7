package spectral.sketch;

import org.jspecify.annotations.Nullable;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.Job;

/** A graph that is at hand, summed into a {@link GraphSketch}. A rate beyond what that can show makes a larger one. */
final class SketchedGraph {
    // Room for the search to raise the rate without a new sketch.
    static final double SURPLUS = 1.6;

    private final Job owner;
    private final Graph graph;

    // Brings the first weight to a power of two, so that the graph's scale moves no weight to another class.
    private final double factor;
    private Job sketchScope;
    private @Nullable SketchDecoder decoder;
    private double greatestRate;

    /** The sketch lives in the arena of {@code owner}. */
    SketchedGraph(Job owner, Graph graph) {
        this.owner = owner;
        this.graph = graph;

        double first = graph.weights().get(0);
        factor = Math.scalb(1.0, Math.getExponent(first)) / first;
        sketchScope = owner.scope();
    }

    /** Closes the sample, and gives its edges with the degrees matched, in the graph's unit. */
    EdgeList edgesOf(Job job, LiveSample sample) {
        EdgeList edges = new EdgeList(job.arena());
        try (sample;
                Job scratch = job.scope()) {
            Graph matched = sample.sparsifier(scratch);
            matched.forEachEdge(
                    job, (source, target, weight) -> edges.add(source, target, matched.trueWeight(weight) / factor));
        }
        return edges;
    }

    /** With its small slots peeled. */
    SketchDecoder decoderFor(double rate, long seed) {
        if (decoder == null || rate > greatestRate) {
            sketchScope.close();
            sketchScope = owner.scope();
            greatestRate = SURPLUS * rate;
            GraphSketch sketch = new GraphSketch(sketchScope.arena(), SketchOptions.forRate(greatestRate, seed));
            long[] nextId = {0};
            graph.forEachEdge(owner, (source, target, weight) -> {
                owner.tick(nextId[0]);
                sketch.change(nextId[0]++, source, target, 0, weight * factor);
            });
            decoder = new SketchDecoder(sketchScope, sketch, null);
        }
        return decoder;
    }
}
