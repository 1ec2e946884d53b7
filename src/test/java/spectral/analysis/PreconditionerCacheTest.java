package spectral.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import spectral.linalg.Preconditioner;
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
        Preconditioner first = use(graph, cache.generation());
        assertThat(use(graph, cache.generation())).isSameAs(first);
        assertThat(use(Graphs.random(50, 0.3, 1, 2), cache.generation())).isNotSameAs(first);
        cache.clear();
        assertThat(cache.heldBytes()).isZero();
        assertThat(use(graph, cache.generation())).isNotSameAs(first);
    }

    @Test
    void aGraphReadBeforeTheClearingIsNotKept() {
        long stale = cache.generation();
        cache.clear();
        use(Graphs.grid(5, 5), stale);
        assertThat(cache.heldBytes()).isZero();
    }

    private Preconditioner use(TestGraph graph, long generation) {
        return Jobs.call(job -> cache.use(job, budget, graph.build(job), generation, kept -> kept));
    }
}
