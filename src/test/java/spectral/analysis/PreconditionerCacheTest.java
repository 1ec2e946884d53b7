package spectral.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import spectral.linalg.ApproximateCholesky;
import spectral.memory.MemoryBudget;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

class PreconditionerCacheTest {
    private final PreconditionerCache cache = new PreconditionerCache();
    private final MemoryBudget budget = new MemoryBudget(1L << 30, "");

    @Test
    void oneFactorizationServesOneGraphUntilCleared() {
        TestGraph graph = Graphs.random(50, 0.3, 1, 1);
        ApproximateCholesky first = use(graph, cache.generation());
        assertThat(use(graph, cache.generation())).isSameAs(first);
        assertThat(use(Graphs.random(50, 0.3, 1, 2), cache.generation())).isNotSameAs(first);
        cache.clear();
        assertThat(cache.heldBytes()).isZero();
        assertThat(use(graph, cache.generation())).isNotSameAs(first);
    }

    @Test
    void aFactorOutlivesSmallChangesButNotTheWeakeningOfACut() {
        ApproximateCholesky first = use(twoCliques(1, 1), cache.generation());

        assertThat(use(twoCliques(1, 3), cache.generation())).isSameAs(first);
        assertThat(use(twoCliques(1.2, 0), cache.generation())).isSameAs(first);
        ApproximateCholesky weakened = use(twoCliques(0.01, 1), cache.generation());
        assertThat(weakened).isNotSameAs(first);
        assertThat(use(twoCliques(0, 1), cache.generation())).isNotSameAs(weakened);
        cache.clear();
        assertThat(budget.heldBytes()).isZero();
    }

    @Test
    void aGraphReadBeforeTheClearingIsNotKept() {
        long stale = cache.generation();
        cache.clear();
        use(Graphs.grid(5, 5), stale);
        assertThat(cache.heldBytes()).isZero();
    }

    /** The lightest and the heaviest edge stay, and with them the graph's unit. */
    private static TestGraph twoCliques(double bridge, double oneEdge) {
        TestGraph graph = new TestGraph(60);
        for (int source = 0; source < 60; source++) {
            for (int target = source + 1; target < (source < 30 ? 30 : 60); target++) {
                double weight = source > 0 || target > 3 ? 1 : new double[] {oneEdge, 0.005, 4}[target - 1];
                if (weight > 0) {
                    graph.add(source, target, weight);
                }
            }
        }
        if (bridge > 0) {
            graph.add(10, 40, bridge);
        }
        return graph;
    }

    private ApproximateCholesky use(TestGraph graph, long generation) {
        return Jobs.call(job -> cache.use(job, budget, graph.build(job), generation, kept -> kept));
    }
}
