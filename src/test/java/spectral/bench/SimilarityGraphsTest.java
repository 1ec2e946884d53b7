package spectral.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.demo.EdgeList;

class SimilarityGraphsTest {
    @ParameterizedTest
    @ValueSource(ints = {3, 20, 59})
    void agreesWithSortingAmongTiesAndRepeatedPoints(int k) {
        Random random = new Random(k);
        int[][] points =
                Stream.generate(() -> random.ints(2, 0, 7).toArray()).limit(60).toArray(int[][]::new);
        Map<Set<Integer>, Double> squares = new HashMap<>();
        IntStream.range(0, points.length)
                .forEach(u -> IntStream.range(0, points.length)
                        .filter(v -> v != u)
                        .boxed()
                        .sorted(Comparator.comparingDouble(v -> square(points[u], points[v])))
                        .limit(k)
                        .forEach(v -> squares.put(Set.of(u, v), square(points[u], points[v]))));
        List<Double> sorted = squares.values().stream().sorted().toList();
        double median = (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;

        EdgeList graph = SimilarityGraphs.nearestNeighbours(points, k, 5);

        for (int e = 0; e < graph.edgeCount(); e++) {
            Double square = squares.remove(Set.of(graph.sources()[e], graph.targets()[e]));
            assertThat(square).isNotNull();
            assertThat(graph.weights()[e]).isPositive().isCloseTo(Math.exp(-5 * square / median), within(1e-15));
        }
        assertThat(squares).isEmpty();
    }

    @Test
    @EnabledIfSystemProperty(named = "spectral.data", matches = ".+")
    void digitsIsComplete() {
        EdgeList digits = SimilarityGraphs.digits(Path.of(System.getProperty("spectral.data")));

        assertThat(digits.nodeCount()).isEqualTo(1797);
        assertThat(digits.edgeCount()).isEqualTo(1_613_706);
    }

    private static double square(int[] a, int[] b) {
        return Math.pow(a[0] - b[0], 2) + Math.pow(a[1] - b[1], 2);
    }
}
