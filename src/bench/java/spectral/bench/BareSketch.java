package spectral.bench;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Random;
import java.util.stream.IntStream;
import spectral.demo.EdgeList;
import spectral.graph.Job;
import spectral.sketch.GraphSketch;
import spectral.sketch.SketchDecoder;
import spectral.sketch.SketchOptions;

/** The sketch with no database, on one thread: the edges of digits in random order, then a tenth deleted and put back. */
final class BareSketch {
    private static final double EPSILON = 0.5;

    private final Samples inserts = new Samples();
    private final Samples churn = new Samples();
    private final Samples decodes = new Samples();

    private BareSketch() {}

    static Report measure(BenchOptions options) {
        EdgeList digits = SimilarityGraphs.digits(options.data());
        int[] order = IntArrays.shuffle(IntStream.range(0, digits.edgeCount()).toArray(), new Random(1));
        EdgeList shuffled = EdgeList.numbered(
                digits.nodeCount(),
                IntStream.of(order).map(edge -> digits.sources()[edge]).toArray(),
                IntStream.of(order).map(edge -> digits.targets()[edge]).toArray(),
                IntStream.of(order).mapToDouble(edge -> digits.weights()[edge]).toArray());
        BareSketch bench = new BareSketch();
        try (Workbench single = new Workbench(options.data(), 1)) {
            new BareSketch().run(single.job(), shuffled, 0);
            for (int seed = 1; seed <= options.runs(); seed++) {
                bench.run(single.job(), shuffled, seed);
            }
        }
        return new Report("The bare sketch of digits, on one thread")
                .row("Inserts a second, in random order", "%,.0f", bench.inserts.median())
                .row("Deletes and inserts a second, when full", "%,.0f", bench.churn.median())
                .row("Decode", "%,.0f ms", bench.decodes.median());
    }

    private void run(Job owner, EdgeList graph, long seed) {
        try (Job job = owner.scope()) {
            GraphSketch sketch = new GraphSketch(job.arena(), SketchOptions.forEpsilon(EPSILON, seed));
            inserts.add(graph.edgeCount() / seconds(() -> apply(sketch, graph, graph.edgeCount(), true)));
            int tenth = graph.edgeCount() / 10;
            churn.add(2
                    * tenth
                    / seconds(() -> {
                        apply(sketch, graph, tenth, false);
                        apply(sketch, graph, tenth, true);
                    }));
            decodes.add(1000
                    * seconds(() -> SketchDecoder.decode(job, sketch, EPSILON).close()));
        }
    }

    private static void apply(GraphSketch sketch, EdgeList graph, int count, boolean insert) {
        for (int edge = 0; edge < count; edge++) {
            double weight = graph.weights()[edge];
            sketch.change(edge, graph.sources()[edge], graph.targets()[edge], insert ? 0 : weight, insert ? weight : 0);
        }
    }

    private static double seconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }
}
