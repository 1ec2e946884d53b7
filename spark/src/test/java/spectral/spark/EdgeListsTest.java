package spectral.spark;

import static org.apache.spark.sql.RowFactory.create;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static spectral.spark.LocalSpark.frame;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.InputException;
import spectral.memory.OverBudgetException;
import spectral.testing.Graphs;
import spectral.testing.InertiaJudge;
import spectral.testing.PublicGraphs;
import spectral.testing.TestGraph;

class EdgeListsTest {
    private static final SparkOptions HALF = SparkOptions.of(0.5, 1);
    private static final String COLUMNS = "source STRING, target STRING, weight DOUBLE";

    @ParameterizedTest
    @ValueSource(ints = {1, 8, 64})
    void digitsIsWithinEpsilonInAnyNumberOfPartitions(int partitions) {
        TestGraph graph = PublicGraphs.load("digits");
        assertCertified(graph, frame(graph, partitions));
    }

    @Test
    void thinCutsRepeatsAndUnlikeScalesSurviveTheMerges() {
        TestGraph graph = Graphs.cliqueChain(200, 1, 1, 1, 30)
                .times(1e30)
                .beside(Graphs.random(220, 1, 2, 1))
                .beside(Graphs.star(3));
        graph.edges().addAll(List.copyOf(graph.edges().subList(0, 9000)));
        Collections.shuffle(graph.edges().subList(0, 40_000), new Random(1));
        assertCertified(
                graph,
                frame(graph, 7)
                        .selectExpr("string(target) AS SOURCE", "string(source) AS target", "weight", "1 AS other"));
    }

    @Test
    void withoutACertificateItHasTheExactDegreesAndHoldsEpsilon() {
        TestGraph graph = Graphs.complete(500);
        SparkSparsifier.Result result =
                SparkSparsifier.ofEdges(frame(graph, 20).drop("weight"), new SparkOptions(0.5, false, 1, 1 << 26));

        TestGraph kept = LocalSpark.graph(500, result.edges());
        assertThat(result.measurement()).isNull();
        assertThat(new InertiaJudge(graph).isWithin(kept, 0.5)).isTrue();
        assertThat(kept.size()).isLessThanOrEqualTo(16 * 500);
        assertThat(result.edges()
                        .selectExpr("explode(array(source, target)) AS node", "weight")
                        .groupBy("node")
                        .agg(functions.sum("weight"))
                        .collectAsList())
                .hasSize(500)
                .allSatisfy(row -> assertThat(row.getDouble(1)).isCloseTo(499, withinPercentage(0.5)));
    }

    @Test
    void aSmallGraphComesBackWholeUnderThePluginsRules() {
        List<Row> rows = List.of(
                create("b", "a", 1.0),
                create("a", "b", 2.0),
                create("c", "c", null),
                create("c", "d", 0.0),
                create("b", "é'", 4.0));
        assertThat(SparkSparsifier.ofEdges(frame(COLUMNS, rows, 9), HALF)
                        .edges()
                        .collectAsList())
                .containsExactly(create("a", "b", 3.0), create("b", "é'", 4.0));
        assertThat(SparkSparsifier.ofEdges(frame(COLUMNS, rows, 2).limit(0), HALF)
                        .edges()
                        .count())
                .isZero();
    }

    @Test
    void badInputIsNamed() {
        assertRefused(frame(COLUMNS, List.of(create("a", "b", -1.0)), 2), "from a to b", "-1.0", "negative");
        assertRefused(frame(COLUMNS, List.of(create("a", "b", Double.NaN)), 2), "NaN", "finite");
        assertRefused(frame(COLUMNS, List.of(create("a", "b", null)), 2), "no weight");
        assertRefused(frame(COLUMNS, List.of(create("a", null, 1.0)), 2), "lacks an end");
        assertRefused(frame("source INT, to INT", List.of(), 1), "no column `target`", "[source, to]");
        assertRefused(frame("source INT, target STRING", List.of(), 1), "strings and the other integers");
        assertRefused(frame("source DOUBLE, target DOUBLE", List.of(), 1), "`source`", "double");
        assertRefused(frame("source INT, target INT, weight STRING", List.of(), 1), "`weight`", "Cast");
        assertThatThrownBy(() ->
                        SparkSparsifier.ofEdges(frame(Graphs.complete(99), 2), new SparkOptions(0.5, true, 1, 1000)))
                .isInstanceOf(OverBudgetException.class)
                .hasMessageContaining("--off-heap");
    }

    private static void assertRefused(Dataset<Row> edges, String... words) {
        assertThatThrownBy(() -> SparkSparsifier.ofEdges(edges, HALF))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words);
    }

    private static void assertCertified(TestGraph graph, Dataset<Row> edges) {
        SparkSparsifier.Result result = SparkSparsifier.ofEdges(edges, HALF);

        TestGraph kept = LocalSpark.graph(graph.nodeCount(), result.edges());
        double epsilon = result.measurement().epsilon();
        System.out.printf(
                "%s: %.1f edges per node, epsilon %.3f%n", graph, kept.size() / (double) graph.nodeCount(), epsilon);
        assertThat(epsilon).isLessThanOrEqualTo(0.5);
        assertThat(new InertiaJudge(graph).isWithin(kept, epsilon)).isTrue();
        assertThat(new InertiaJudge(graph).isWithin(kept, epsilon - 0.02)).isFalse();
        assertThat(result.keptCount()).isEqualTo(kept.size()).isLessThanOrEqualTo(16L * graph.nodeCount());
    }
}
