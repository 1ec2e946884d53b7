package spectral.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

class NormalizedRowsTest {
    private static final int WIDTH = Kernels.WIDTH;

    /** Equal positive values make the errors of a long sum add up, and the hub's row is too long for floats. */
    static Stream<TestGraph> graphs() {
        return Stream.of(
                Graphs.complete(190),
                Graphs.star(3000),
                Graphs.random(300, 0.2, 200, 1).beside(new TestGraph(3)));
    }

    @ParameterizedTest
    @MethodSource("graphs")
    void aProductErrsByLessThanItsBound(TestGraph plain) {
        Jobs.run(job -> {
            Graph graph = plain.build(job);
            int nodes = graph.nodeCount();
            double[] scales = NormalizedRows.scalesOf(graph);
            NormalizedRows rows = new NormalizedRows(job, graph, scales);
            Random random = new Random(1);
            float[] x = FloatBlocks.zeros(nodes);
            for (int i = 0; i < x.length; i++) {
                x[i] = i % 2 == 0 ? (float) random.nextGaussian() : 0.1f * (1 + i % WIDTH);
            }
            for (boolean precise : new boolean[] {false, true}) {
                float[] y = FloatBlocks.zeros(nodes);
                rows.addProducts(0, nodes, x, FloatBlocks.all(1), precise, y);
                for (int column = 0; column < WIDTH; column++) {
                    double[] vector = column(x, column);
                    double[] error = column(y, column);
                    Vectors.addScaled(error, -1, product(job, graph, scales, vector));
                    assertThat(Math.sqrt(Vectors.dot(error, error) / Vectors.dot(vector, vector)))
                            .isLessThan(rows.roundingBound(precise));
                }
            }
        });
    }

    @Test
    void farColumnsAreListedInTheOrderOfTheirRows() {
        int rows = 100_003;
        int[] columns = IntStream.range(0, 8 * rows)
                .map(entry -> entry % 7 == 0 ? (int) (Hashing.uniform(1, entry) * rows) : entry / 8)
                .toArray();
        Jobs.run(job -> {
            FarColumns far = FarColumns.of(job, rows, row -> 8L * row, entry -> columns[(int) entry]);

            assertThat(LongStream.range(0, far.columns().length())
                            .mapToInt(far.columns()::get)
                            .toArray())
                    .isEqualTo(IntStream.range(0, columns.length)
                            .filter(entry -> Math.abs(columns[entry] - entry / 8) > FarColumns.NEAR)
                            .map(entry -> columns[entry])
                            .toArray());
        });
    }

    private static double[] product(Job job, Graph graph, double[] scales, double[] x) {
        double[] y = new double[x.length];
        graph.forEachEdge(job, (source, target, weight) -> {
            double flow = weight * (scales[source] * x[source] - scales[target] * x[target]);
            y[source] += scales[source] * flow;
            y[target] -= scales[target] * flow;
        });
        return y;
    }

    private static double[] column(float[] block, int column) {
        return IntStream.range(0, block.length / WIDTH)
                .mapToDouble(node -> block[node * WIDTH + column])
                .toArray();
    }
}
