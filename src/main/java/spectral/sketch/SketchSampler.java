package spectral.sketch;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.sparsify.ForestRepair;
import spectral.sparsify.Sampler;

/**
 * The sketch as a method for a graph that is at hand: its edges are fed to a {@link GraphSketch}, and samples are
 * decoded from that. A rate beyond what the sketch can show makes a larger sketch.
 */
final class SketchSampler implements Sampler {
    // Room for the search to raise the rate without a new sketch.
    static final double SURPLUS = 1.6;

    private final Job owner;
    private final Graph graph;
    private final SpanningForest forest;

    // Brings the first weight to a power of two, so that the graph's scale moves no weight to another class.
    private final double factor;
    private Job sketchScope;
    private @Nullable SketchDecoder decoder;
    private double greatestRate;

    /** The sketch lives in the arena of {@code owner}. */
    SketchSampler(Job owner, Graph graph, SpanningForest forest) {
        this.owner = owner;
        this.graph = graph;
        this.forest = forest;
        double first = graph.weights().get(0);
        factor = Math.scalb(1.0, Math.getExponent(first)) / first;
        sketchScope = owner.scope();
    }

    @Override
    public Graph draw(Job job, double rate, long seed) {
        EdgeList edges = new EdgeList(job.arena());
        try (Job scratch = job.scope()) {
            Graph sample = decoderFor(rate, seed)
                    .sample(scratch, rate, new Density(rate, rate, Double.POSITIVE_INFINITY))
                    .sparsifier(scratch);
            sample.forEachEdge(job, (source, target, weight) -> {
                edges.add(source, target, sample.trueWeight(weight) / factor);
            });
        }
        ForestRepair.reconnect(job, graph.nodeCount(), forest, List.of(edges), edges);
        return GraphBuilder.like(job, graph, List.of(edges));
    }

    private SketchDecoder decoderFor(double rate, long seed) {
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
            decoder = new SketchDecoder(sketchScope, sketch);
        }
        return decoder;
    }
}
