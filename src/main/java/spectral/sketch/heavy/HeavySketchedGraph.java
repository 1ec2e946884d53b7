package spectral.sketch.heavy;

import org.jspecify.annotations.Nullable;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.Job;

/** A graph that is at hand, summed into a {@link HeavySketch}. A rate beyond what that can show makes a larger one. */
final class HeavySketchedGraph {
    // Room for the search to raise the rate without a new sketch.
    static final double SURPLUS = 2;

    private final Job owner;
    private final Graph graph;

    // Weights are sketched as multiples of this, so that the graph's scale moves none to another class.
    private final double lightest;
    private final long sketchSeed;
    private Job decoderScope;
    private @Nullable HeavyDecoder decoder;
    private int width;

    /** The decoder lives in the arena of {@code owner}. */
    HeavySketchedGraph(Job owner, Graph graph, double lightest, long sketchSeed) {
        this.owner = owner;
        this.graph = graph;

        this.lightest = lightest;
        this.sketchSeed = sketchSeed;
        decoderScope = owner.scope();
    }

    /** Those of a decoded sample's edges that the graph has, in its unit. */
    EdgeList trueEdgesOf(Job job, Graph sample) {
        EdgeList edges = new EdgeList(job.arena());
        sample.forEachEdge(job, (source, target, weight) -> {
            if (graph.edgeBetween(source, target) >= 0) {
                edges.add(source, target, sample.trueWeight(weight) * lightest);
            }
        });
        return edges;
    }

    HeavyDecoder decoderFor(double rate) {
        if (decoder == null || HeavyLayout.forRate(rate, sketchSeed).width() > width) {
            decoderScope.close();
            decoderScope = owner.scope();
            HeavyLayout layout = HeavyLayout.forRate(SURPLUS * rate, sketchSeed);
            width = layout.width();
            try (HeavySketch sketch = new HeavySketch(decoderScope.arena(), layout, graph.nodeCount())) {
                owner.progress().report("sketching", 0);
                long[] nextId = {0};
                graph.forEachEdge(owner, (source, target, weight) -> {
                    owner.tick(nextId[0]);
                    sketch.change(nextId[0]++, source, target, 0, weight / lightest);
                });
                decoder = new HeavyDecoder(decoderScope, sketch);
            }
        }
        return decoder;
    }
}
