package spectral.sparsify;

import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Lanczos;
import spectral.linalg.LaplacianSolver;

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
    Lanczos compare(Job job, LaplacianSolver sample, double solveTolerance, long seed);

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
        public Lanczos compare(Job job, LaplacianSolver sample, double solveTolerance, long seed) {
            return Lanczos.of(job, graph, sample, solveTolerance, seed);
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
}
