package spectral.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.Graph;
import spectral.testing.Graphs;
import spectral.testing.Jobs;

/** A certificate's probability of failure rests on a draw having the covariance that the solve inverts. */
class PreconditionerTest {
    private static final int DRAWS = 4000;

    @ParameterizedTest
    @ValueSource(strings = {"degrees", "clusters", "factor"})
    void aDrawHasUnitVarianceAlongEveryDirection(String kind) {
        Jobs.call(job -> {
            Graph graph =
                    Graphs.grid(8, 12).beside(Graphs.random(30, 0.5, 2, 1)).build(job);
            Grounding grounding = Grounding.of(job, graph);
            Preconditioner preconditioner =
                    switch (kind) {
                        case "degrees" -> ClusterPreconditioner.ofDegrees(graph.degrees(), grounding);
                        case "clusters" -> ClusterPreconditioner.ofClusters(job, graph, grounding, 1);
                        default -> ApproximateCholesky.of(job, graph, grounding, 1);
                    };
            int size = graph.nodeCount();
            List<IntToDoubleFunction> directions = List.of(
                    node -> node == 40 ? 1 : 0,
                    node -> node % 12 < 6 ? 1 : -1,
                    node -> node % 2,
                    node -> node > 100 ? 1 : 0);
            for (IntToDoubleFunction direction : directions) {
                double[] demand =
                        IntStream.range(0, size).mapToDouble(direction).toArray();
                double[] x = new double[size];
                preconditioner.solve(job, demand, x);
                double[] drawn = new double[size];
                SplittableRandom random = new SplittableRandom(1);
                double sum = 0;
                for (int draw = 0; draw < DRAWS; draw++) {
                    preconditioner.draw(job, random, drawn);
                    sum += Math.pow(Vectors.dot(drawn, x), 2);
                }
                assertThat(sum / DRAWS).isCloseTo(Vectors.dot(demand, x), withinPercentage(8));
            }
            return null;
        });
    }
}
