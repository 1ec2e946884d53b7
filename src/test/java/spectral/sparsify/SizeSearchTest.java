package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

class SizeSearchTest {
    /** A method whose sizes come in steps: a path, then a band of 4 or of 30 edges a node. */
    @ParameterizedTest
    @ValueSource(ints = {300, 1500})
    void theRoomThatALimitLeavesIsUsedWhenNoRateFitsIt(int limit) {
        TestGraph input = Graphs.complete(100);
        Jobs.call(job -> {
            Sparsifier result = Sparsification.run(
                    job,
                    input.build(job),
                    new SparsifyOptions(new Goal.MaxEdges(limit), true, 1),
                    (scope, graph, forest, seed) ->
                            (owner, rate, drawSeed) -> band(owner, graph, rate < 1 ? 1 : rate < 9 ? 4 : 30));
            TestGraph kept = TestGraph.of(job, result.graph());
            assertThat(kept.size()).isBetween((int) (0.9 * limit), limit);
            return assertThat(DenseJudge.measure(input, kept).epsilon())
                    .isLessThanOrEqualTo(result.measurement().epsilon());
        });
    }

    private static Graph band(Job job, Graph graph, int width) {
        EdgeList edges = new EdgeList(job.arena());
        graph.forEachEdge(job, (source, target, weight) -> {
            if (target - source <= width) {
                edges.add(source, target, weight);
            }
        });
        return GraphBuilder.like(job, graph, List.of(edges));
    }
}
