package spectral.sparsify;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.certificate.Energy;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Grounding;

/** The graph G that samples are measured against, which may be held or only read. */
interface InputGraph {
    int nodeCount();

    long edgeCount();

    /** G itself, for when thinning would not pay. It lives at least as long as the job's arena. */
    Graph whole(Job job);

    /** With weights in the unit given. */
    Energy energy(int unitExponent);

    /** A graph in memory. */
    record Held(Graph graph, Energy energy) implements InputGraph {
        Held(Graph graph) {
            this(graph, Energy.of(graph));
        }

        @Override
        public int nodeCount() {
            return graph.nodeCount();
        }

        @Override
        public long edgeCount() {
            return graph.edgeCount();
        }

        @Override
        public Graph whole(Job job) {
            return graph;
        }

        @Override
        public Energy energy(int unitExponent) {
            return energy;
        }
    }

    /**
     * A graph that is read again for each step.
     *
     * @param edgeCount may count repeats
     * @param sample gives a sample that is far closer to it than any candidate, or null
     */
    record Unheld(UnheldGraph graph, int nodeCount, long edgeCount, Supplier<@Nullable Graph> sample)
            implements InputGraph {
        // Reading a stored relationship takes as long as this many visits to a held edge, about.
        private static final int WORK_PER_EDGE_READ = 100;

        @Override
        public Graph whole(Job job) {
            try (StreamSample all = graph.sample(job, new Goal.MaxEdges(edgeCount), 0)) {
                return all.take(job).graph();
            }
        }

        @Override
        public Energy energy(int unitExponent) {
            return new Energy() {
                @Override
                public void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
                    Stream.of(y).forEach(product -> Arrays.fill(product, 0));
                    graph.multiply(job, grounding, unitExponent, x, y);
                }

                @Override
                public long workPerPass() {
                    return WORK_PER_EDGE_READ * edgeCount;
                }

                @Override
                public boolean isRead() {
                    return true;
                }

                @Override
                public @Nullable Graph standIn(Job job, long seed) {
                    return sample.get();
                }
            };
        }
    }

    /** A graph that is only multiplied and sampled. Its samples are in its own unit. */
    record Unlisted(UnlistedGraph graph) implements InputGraph {
        @Override
        public int nodeCount() {
            return graph.nodeCount();
        }

        @Override
        public long edgeCount() {
            return graph.pairCount();
        }

        @Override
        public Graph whole(Job job) {
            return Objects.requireNonNull(graph.list(job, Long.MAX_VALUE));
        }

        @Override
        public Energy energy(int unitExponent) {
            return graph.energy();
        }
    }
}
