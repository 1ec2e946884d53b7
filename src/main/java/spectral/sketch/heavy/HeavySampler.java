package spectral.sketch.heavy;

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
 * Feeds a graph that is at hand to a {@link HeavySketch}, and decodes samples from that. The graph serves again only
 * afterwards, to make sure that a sample has no false edge and splits no component.
 */
final class HeavySampler implements Sampler {
    // Room for the search to raise the rate without a new sketch.
    static final double SURPLUS = 2;

    private final Job owner;
    private final Graph graph;
    private final SpanningForest forest;

    // Weights are sketched as multiples of this, so that the graph's scale moves none to another class.
    private final double lightest;
    private final long sketchSeed;
    private Job decoderScope;
    private @Nullable HeavyDecoder decoder;
    private int width;

    /** The decoder lives in the arena of {@code owner}. */
    HeavySampler(Job owner, Graph graph, SpanningForest forest, double lightest, long sketchSeed) {
        this.owner = owner;
        this.graph = graph;
        this.forest = forest;
        this.lightest = lightest;
        this.sketchSeed = sketchSeed;
        decoderScope = owner.scope();
    }

    @Override
    public Graph draw(Job job, double rate, long seed) {
        EdgeList edges = new EdgeList(job.arena());
        if (rate > (double) HeavyDecoder.WIDEST_SPREAD * graph.nodeCount()) {
            // Every edge is certain. Were one misread at every rate, the search would never end.
            graph.forEachEdge(job, edges::add);
        } else {
            decodeInto(job, rate, edges);
            ForestRepair.reconnect(job, graph.nodeCount(), forest, List.of(edges), edges);
        }
        return GraphBuilder.like(job, graph, List.of(edges));
    }

    private void decodeInto(Job job, double rate, EdgeList edges) {
        try (Job scratch = job.scope()) {
            Graph sample = decoderFor(rate).sample(scratch, rate);
            sample.forEachEdge(job, (source, target, weight) -> {
                if (graph.edgeBetween(source, target) >= 0) {
                    edges.add(source, target, sample.trueWeight(weight) * lightest);
                }
            });
        }
    }

    private HeavyDecoder decoderFor(double rate) {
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
