package spectral.sparsify;

import java.util.stream.LongStream;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.linalg.Lanczos;
import spectral.linalg.LaplacianSolver;
import spectral.memory.DoubleArray;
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
    // Reading a stored relationship takes as long as this many visits to a held edge, about.
    private static final int WORK_PER_EDGE_READ = 100;

    private StreamingSparsifier() {}

    public static Sparsifier sparsify(Job job, EdgeStream edges, SparsifyOptions options) {
        double read = options.certify() ? 0.2 : 0.9;
        try (StreamSample sample = read(job.part(0, read), edges, options.goal(), options.seed())) {
            if (Double.isInfinite(sample.keptRate())) {
                return ResistanceSparsifier.sparsify(
                        job.part(read, 1), sample.take(job).graph(), options);
            }
            try (Job samplerScope = job.scope()) {
                Streamed streamed = new Streamed(samplerScope, edges, sample, options);
                return new RateSearch(job.part(read, 1), streamed, streamed, options).run();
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

    private static StreamSample read(Job job, EdgeStream edges, Goal goal, long seed) {
        // The pass reports the progress, and the rounds within it do not.
        StreamSample sample = new StreamSample(job.quiet(), goal, seed);
        edges.forEachEdge(job, sample::add);
        return sample;
    }

    /** Draws from the stream's sample. A rate that comes near the sample's own takes a larger one, in another pass. */
    private static final class Streamed implements Sampler, Original {
        private static final double LEAST_SURPLUS = 1.25;

        private final Job owner;
        private final EdgeStream edges;
        private final SparsifyOptions options;
        private final long edgeCount;
        private Job scope;
        private int nodeCount;
        private double keptRate;
        private Sampler sampler;

        Streamed(Job owner, EdgeStream edges, StreamSample sample, SparsifyOptions options) {
            this.owner = owner;
            this.edges = edges;
            this.options = options;
            edgeCount = sample.edgesSeen();
            scope = owner.scope();
            sampler = samplerOf(sample);
        }

        @Override
        public Graph draw(Job job, double rate, long seed) {
            if (options.goal() instanceof Goal.Epsilon && LEAST_SURPLUS * rate > keptRate) {
                scope.close();
                scope = owner.scope();
                try (StreamSample larger = read(scope, edges, new Goal.MaxEdges((long) (rate * nodeCount)), seed)) {
                    sampler = samplerOf(larger);
                    keptRate = Math.max(keptRate, StreamSample.SURPLUS * rate);
                }
            }
            return sampler.draw(job, rate, seed);
        }

        private Sampler samplerOf(StreamSample sample) {
            PriorSample held = sample.take(scope);
            nodeCount = held.graph().nodeCount();
            keptRate = sample.keptRate();
            SpanningForest forest = SpanningForest.of(scope, held.graph());
            Sparsification.requireRoomForForest(options.goal(), forest);
            long seed = Hashing.derive(options.seed(), "last round");
            return new ScoreSampler(scope, held, forest, SamplingScores.of(scope.quiet(), held.graph(), forest, seed));
        }

        @Override
        public int nodeCount() {
            return nodeCount;
        }

        @Override
        public long edgeCount() {
            return edgeCount;
        }

        @Override
        public boolean isHeld() {
            return false;
        }

        @Override
        public long workPerPass() {
            return WORK_PER_EDGE_READ * edgeCount;
        }

        @Override
        public Graph whole(Job job) {
            scope.close();
            try (StreamSample all = read(job, edges, new Goal.MaxEdges(edgeCount), 0)) {
                return all.take(job).graph();
            }
        }

        @Override
        public Lanczos compare(Job job, LaplacianSolver sample, double solveTolerance, long seed) {
            return Lanczos.ofStream(job.quiet(), edges, sample, solveTolerance, seed);
        }

        @Override
        public double leastWeightRatio(Job job, Graph sample) {
            try (DoubleArray own = job.arena().doubles(sample.edgeCount())) {
                edges.forEachEdge(job.quiet(), (source, target, weight) -> {
                    long edge = sample.edgeBetween(Math.min(source, target), Math.max(source, target));
                    if (edge >= 0) {
                        own.set(edge, own.get(edge) + Math.scalb(weight, -sample.unitExponent()));
                    }
                });
                return LongStream.range(0, own.length())
                        .mapToDouble(edge -> own.get(edge) / sample.weights().get(edge))
                        .min()
                        .orElse(0);
            }
        }
    }
}
