package spectral.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.analysis.Spectrum;
import spectral.bench.GeneratedGraphs;
import spectral.graph.Graph;
import spectral.operator.StoredOperator;
import spectral.sparsify.Goal;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;
import spectral.sparsify.StrongestTies;
import spectral.sparsify.Verification;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

@Tag("long")
class ClusterOrderTest {
    private static final int NODES = 70_000;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aShuffledGraphGetsItsEdgesNearAgain(boolean tube) {
        spectral.demo.EdgeList list = tube ? GeneratedGraphs.tube(NODES) : GeneratedGraphs.groups(NODES);
        Jobs.run(job -> {
            Graph shuffled = TestGraph.of(GeneratedGraphs.shuffled(list)).build(job);
            ClusterOrder order = ClusterOrder.ifBetter(job, shuffled, 1);
            Graph near = order.apply(job, shuffled);

            assertThat(IntStream.of(order.numbers()).sorted().toArray())
                    .isEqualTo(IntStream.range(0, NODES).toArray());
            assertThat(TestGraph.of(job, near).edges().stream()
                            .filter(edge -> edge.target() - edge.source() > FarColumns.NEAR)
                            .count())
                    .isLessThan(near.edgeCount() / 5);
            assertThat(ClusterOrder.ifBetter(job, near, 1)).isNull();
        });
    }

    @Test
    void aGraphWithNoClustersKeepsItsOrder() {
        Random random = new Random(1);
        TestGraph graph = new TestGraph(NODES);
        IntStream.range(0, 15 * NODES)
                .forEach(edge -> graph.add(edge % NODES, (edge + 1 + random.nextInt(NODES - 1)) % NODES, 1));

        Jobs.run(job ->
                assertThat(ClusterOrder.ifBetter(job, graph.build(job), 1)).isNull());
    }

    @Test
    void theResultIsOnTheCallersNumbers() {
        Jobs.run(job -> {
            Graph graph = TestGraph.of(GeneratedGraphs.shuffled(GeneratedGraphs.groups(NODES)))
                    .build(job);
            StoredOperator operator = new StoredOperator(graph);
            Sparsifier result = ResistanceSparsifier.keepingStrongest(
                    job, operator, 1, new SparsifyOptions(new Goal.Epsilon(0.5), true, 1));
            Graph kept = result.graph();

            assertThat(TestGraph.of(job, kept).edges())
                    .allMatch(edge -> graph.edgeBetween(edge.source(), edge.target()) >= 0);
            assertThat(TestGraph.of(job, StrongestTies.of(job, operator, 1)).edges())
                    .allMatch(edge -> kept.edgeBetween(edge.source(), edge.target()) >= 0);
            assertThat(Verification.measureRoughly(job, graph, kept, 2).epsilon())
                    .isBetween(0.4, result.measurement().epsilon() + 0.01);
            assertThat(ResistanceSparsifier.sparsify(
                                    job, graph, new SparsifyOptions(new Goal.MaxEdges(graph.edgeCount()), true, 1))
                            .graph())
                    .isSameAs(graph);
        });
    }

    @Test
    void anEigenvectorIsOnTheCallersNumbers() {
        Jobs.run(job -> {
            Graph graph = TestGraph.of(GeneratedGraphs.shuffled(GeneratedGraphs.groups(NODES)))
                    .build(job);
            Spectrum lowest =
                    Spectrum.of(job, new StoredOperator(graph), null, new Spectrum.Options(1, true, 1e-2, 100, 1));
            double[] x = lowest.vectors().get(0);
            double[] wanted = IntStream.range(0, NODES)
                    .mapToDouble(node -> lowest.values()[0] * graph.degree(node) * x[node])
                    .toArray();
            double[] residual = wanted.clone();
            graph.forEachEdge(job, (source, target, weight) -> {
                residual[source] -= weight * (x[source] - x[target]);
                residual[target] += weight * (x[source] - x[target]);
            });

            assertThat(Math.sqrt(Vectors.dot(residual, residual) / Vectors.dot(wanted, wanted)))
                    .isLessThan(0.02);
        });
    }
}
