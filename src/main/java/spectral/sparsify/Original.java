package spectral.sparsify;

import java.util.stream.LongStream;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Lanczos;
import spectral.linalg.LaplacianSolver;
import spectral.memory.DoubleArray;

/** The graph G that samples are measured against, which may be held or only read. */
interface Original {
    int nodeCount();

    long edgeCount();

    boolean isHeld();

    /** What one pass costs, counted in visits to a held edge. */
    long workPerPass();

    /** G itself, for when thinning would not pay. It lives at least as long as the job's arena. */
    Graph whole(Job job);

    /** Starts to bracket xᵀL_G x / xᵀL_H x. */
    Lanczos compare(Job job, Graph sample, LaplacianSolver solver, double solveTolerance, long seed);

    /** A floor under that ratio: a subgraph's energy exceeds the graph's by no more than its most inflated weight does. */
    double leastWeightRatio(Job job, Graph sample);

    /** A graph in memory. */
    record Held(Graph graph) implements Original {
        @Override
        public int nodeCount() {
            return graph.nodeCount();
        }

        @Override
        public long edgeCount() {
            return graph.edgeCount();
        }

        @Override
        public boolean isHeld() {
            return true;
        }

        @Override
        public long workPerPass() {
            return graph.edgeCount();
        }

        @Override
        public Graph whole(Job job) {
            return graph;
        }

        @Override
        public Lanczos compare(Job job, Graph sample, LaplacianSolver solver, double solveTolerance, long seed) {
            return Lanczos.of(job, graph, solver, solveTolerance, seed);
        }

        @Override
        public double leastWeightRatio(Job job, Graph sample) {
            double[] least = {Double.POSITIVE_INFINITY};
            sample.forEachEdge(job, (source, target, weight) -> {
                least[0] = Math.min(least[0], graph.weightBetween(source, target) / weight);
            });
            return least[0];
        }
    }

    /** A graph that is read again for each step. {@code edgeCount} may count repeats. */
    record Unheld(UnheldGraph graph, int nodeCount, long edgeCount) implements Original {
        // Reading a stored relationship takes as long as this many visits to a held edge, about.
        private static final int WORK_PER_EDGE_READ = 100;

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
            try (StreamSample all = graph.sample(job, new Goal.MaxEdges(edgeCount), 0)) {
                return all.take(job).graph();
            }
        }

        @Override
        public Lanczos compare(Job job, Graph sample, LaplacianSolver solver, double solveTolerance, long seed) {
            Lanczos.Products products =
                    (x, y) -> graph.multiply(job.quiet(), solver.grounding(), sample.unitExponent(), x, y);
            return Lanczos.ofStream(job.quiet(), products, solver, solveTolerance, seed);
        }

        @Override
        public double leastWeightRatio(Job job, Graph sample) {
            try (DoubleArray own = graph.weightsOf(job.quiet(), sample)) {
                return LongStream.range(0, own.length())
                        .mapToDouble(edge -> Math.scalb(own.get(edge), -sample.unitExponent())
                                / sample.weights().get(edge))
                        .map(ratio -> Double.isFinite(ratio) ? ratio : 0)
                        .min()
                        .orElse(0);
            }
        }
    }
}
