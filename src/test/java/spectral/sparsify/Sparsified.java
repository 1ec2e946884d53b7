package spectral.sparsify;

import spectral.neo4j.config.SparsifyMethod;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

/** The result of a method, copied to the heap. */
record Sparsified(TestGraph kept, Measurement measurement) {
    static Sparsified of(TestGraph graph, double epsilon, long seed) {
        return of(graph, new SparsifyOptions(new Goal.Epsilon(epsilon), true, seed), 2);
    }

    static Sparsified of(TestGraph graph, SparsifyOptions options, int threads) {
        return of(SparsifyMethod.RESISTANCE, graph, options, threads);
    }

    static Sparsified of(SparsifyMethod method, TestGraph graph, SparsifyOptions options, int threads) {
        return Jobs.call(threads, job -> {
            Sparsifier result = method.sparsify(job, graph.build(job), options);
            return new Sparsified(TestGraph.of(job, result.graph()), result.measurement());
        });
    }

    double edgesPerNode() {
        return kept.size() / (double) kept.nodeCount();
    }
}
