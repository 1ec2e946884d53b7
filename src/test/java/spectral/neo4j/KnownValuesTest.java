package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.Analysed.weights;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.demo.EdgeListReader;
import spectral.testing.Graphs;
import spectral.testing.NamedGraphs;
import spectral.testing.PublicGraphs;
import spectral.testing.TestGraph;

/** Resistances and eigenvalues that are published or have closed forms. */
class KnownValuesTest {
    private static final Offset<Double> CLOSE = within(1e-6);

    @Test
    void karate() {
        Analysed graph = new Analysed(PublicGraphs.load("karate"));
        List<String> names = EdgeListReader.read(PublicGraphs.folder().resolve("karate.csv.gz"))
                .names();
        List<String> byId = names.stream()
                .sorted(Comparator.comparingInt(Integer::parseInt))
                .toList();
        assertThat(graph.eigenvalue()).isCloseTo(0.468525226701, CLOSE);
        assertThat(graph.eigenvalue("normalized", true)).isCloseTo(0.132272329230, CLOSE);
        assertThat(graph.resistances(names.indexOf(byId.get(0)), names.indexOf(byId.get(33)))[0])
                .isCloseTo(0.253802298337, CLOSE);
    }

    @Test
    void aWeightedCycle() {
        TestGraph cycle =
                new TestGraph(4).add(0, 1, 2).add(1, 2, 4).add(2, 3, 1).add(3, 0, 3);
        assertThat(new Analysed(cycle).resistances(0, 2)[0]).isCloseTo(0.48, CLOSE);
    }

    @Test
    void trees() {
        TestGraph tree =
                NamedGraphs.path(4).beside(new TestGraph(2)).add(4, 2, 1).add(5, 1, 1);
        assertThat(new Analysed(tree).eigenvalue()).isCloseTo(0.438447187191, CLOSE);
        assertThat(new Analysed(NamedGraphs.path(8)).eigenvalue()).isCloseTo(2 - Math.sqrt(2 + Math.sqrt(2)), CLOSE);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 12, 100})
    void aCompleteGraph(int n) {
        Analysed graph = new Analysed(Graphs.complete(n));
        assertThat(graph.resistances(0, n - 1)[0]).isCloseTo(2.0 / n, CLOSE);
        assertThat(graph.eigenvalue()).isCloseTo(n, CLOSE);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 12, 301})
    void aCycleWhoseEigenvaluesComeInPairs(int n) {
        Analysed graph = new Analysed(NamedGraphs.cycle(n));
        int[] ends = IntStream.range(0, n).flatMap(k -> IntStream.of(0, k)).toArray();
        assertThat(graph.resistances(ends))
                .containsExactly(
                        IntStream.range(0, n)
                                .mapToDouble(k -> (double) k * (n - k) / n)
                                .toArray(),
                        CLOSE);
        assertThat(graph.eigenvalues("embeddingDimension", 3, "normalized", false))
                .containsExactly(
                        IntStream.of(1, 1, 2)
                                .mapToDouble(k -> 2 - 2 * Math.cos(2 * Math.PI * k / n))
                                .toArray(),
                        within(1e-9));
    }

    @Test
    void theCube() {
        assertThat(new Analysed(NamedGraphs.cube()).resistances(0, 1, 0, 3, 0, 7))
                .containsExactly(new double[] {7.0 / 12, 3.0 / 4, 5.0 / 6}, CLOSE);
    }

    @Test
    void petersen() {
        Analysed graph = new Analysed(NamedGraphs.petersen());
        assertThat(graph.resistances(0, 1, 0, 5, 0, 2, 0, 6)).containsExactly(new double[] {0.6, 0.6, 0.8, 0.8}, CLOSE);
        assertThat(graph.eigenvalue()).isCloseTo(2, CLOSE);
        assertThat(graph.eigenvalues("embeddingDimension", 9, "normalized", false))
                .containsExactly(new double[] {2, 2, 2, 2, 2, 5, 5, 5, 5}, CLOSE);
    }

    @Test
    void leveragesSumToNodesLessComponents() {
        Analysed graph = new Analysed(Graphs.random(40, 0.5, 3, 1).beside(Graphs.grid(7, 9)));
        assertThat(Arrays.stream(weights(graph.perEdge("resistance", "leverage")))
                        .sum())
                .isCloseTo(103 - 2, CLOSE);
    }
}
