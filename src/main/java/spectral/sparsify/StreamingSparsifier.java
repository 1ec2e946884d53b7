package spectral.sparsify;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.operator.GraphOperator;
import spectral.resistance.SamplingScores;

/**
 * A sparsifier of a graph that is never held: one pass into a {@link StreamSample}, which is then thinned once more and
 * given the graph's exact degrees. At these rates nothing is proved of it. A certificate measures it as for every other
 * method, with one more pass for each of its few dozen steps. The result lives in the job's arena.
 */
public final class StreamingSparsifier {
    private static final int PEAK_BYTES_PER_EDGE_LOW = 42;
    private static final int PEAK_BYTES_PER_EDGE_HIGH = 80;
    private static final long EDGES_BEING_READ = 1 << 17;

    private StreamingSparsifier() {}

    public static Sparsifier sparsify(Job job, EdgeStream edges, SparsifyOptions options) {
        return sparsify(job, EdgePasses.of(edges), options);
    }

    public static Sparsifier sparsify(Job job, EdgePasses edges, SparsifyOptions options) {
        double read = options.certify() ? 0.2 : 0.9;
        try (StreamSample sample = edges.sample(job.part(0, read), options.goal(), options.seed())) {
            if (Double.isInfinite(sample.keptRate())) {
                return ResistanceSparsifier.sparsify(
                        job.part(read, 1), sample.take(job).graph(), options);
            }
            try (Job samplerScope = job.scope()) {
                Streamed streamed = new Streamed(samplerScope, edges, sample, options);
                long count = sample.edgesSeen();
                GraphOperator graph = new StreamedOperator(edges, count, () -> Objects.requireNonNull(streamed.held));
                Function<Job, Graph> whole = owner -> {
                    try (StreamSample all = edges.sample(owner, new Goal.MaxEdges(count), 0)) {
                        return all.take(owner).graph();
                    }
                };
                return new RateSearch(job.part(read, 1), new MeasuredGraph(job, graph), whole, streamed, options).run();
            }
        }
    }

    /** Up to the size at which the sample starts to be thinned, this is the default method. */
    public static MemoryEstimate estimate(long nodes, long relationships, Goal goal, int threads) {
        double capacity = StreamSample.GROWTH * StreamSample.SURPLUS * StreamSample.finalRate(goal, nodes) * nodes;
        long held = (long) Math.min(relationships, capacity);
        MemoryEstimate whole = MemoryEstimate.of(nodes, held, goal, threads);
        long part = GraphBuilder.PEAK_BYTES_PER_EDGE * Math.min(relationships, EDGES_BEING_READ);
        long low = held < relationships ? PEAK_BYTES_PER_EDGE_LOW * held : whole.offHeapLow();
        long high = Math.max(whole.offHeapHigh(), PEAK_BYTES_PER_EDGE_HIGH * held + part);
        return new MemoryEstimate(low, high, whole.heap());
    }

    /** Draws from the stream's sample. For an ε, a larger one takes another pass. */
    private static final class Streamed implements Sampler {
        private static final double LEAST_SURPLUS = 1.25;

        private final SparsifyOptions options;
        private final GrowingPool<Sampler> samplers;
        private @Nullable Graph held;
        private int nodeCount;

        Streamed(Job owner, EdgePasses edges, StreamSample sample, SparsifyOptions options) {
            this.options = options;
            samplers = new GrowingPool<>(
                    owner, options.goal() instanceof Goal.Epsilon ? LEAST_SURPLUS : 0, (scope, rate, seed) -> {
                        try (StreamSample larger =
                                edges.sample(scope, new Goal.MaxEdges((long) (rate * nodeCount)), seed)) {
                            return poolOf(scope, larger, StreamSample.SURPLUS * rate);
                        }
                    });
            samplers.refill(scope -> poolOf(scope, sample, 0));
        }

        @Override
        public Graph draw(Job job, double rate, long seed) {
            return samplers.forRate(rate, seed).draw(job, rate, seed);
        }

        private GrowingPool.Filled<Sampler> poolOf(Job scope, StreamSample sample, double leastRate) {
            PriorSample prior = sample.take(scope);
            held = prior.graph();
            nodeCount = prior.graph().nodeCount();
            SpanningForest forest = SpanningForest.of(scope, prior.graph());
            Sparsification.requireRoomForForest(options.goal(), forest);
            long seed = Hashing.derive(options.seed(), "last round");
            SamplingScores scores = SamplingScores.of(scope.quiet(), prior.graph(), forest, seed);
            return new GrowingPool.Filled<>(
                    new ScoreSampler(scope, prior, options.certify() ? scores : scores.withCaution())
                            .repairedWith(forest),
                    Math.max(sample.keptRate(), leastRate));
        }
    }
}
