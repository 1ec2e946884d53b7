package spectral.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PictureTest {
    private static final int CLIQUE = 20;

    @Test
    void placesEveryNodeNearerToItsOwnCliqueThanToTheOther() {
        Layout layout = Layout.of(barbell(1), 1);

        for (int node = 0; node < 2 * CLIQUE; node++) {
            assertThat(distanceToClique(layout, node, node / CLIQUE))
                    .isLessThan(distanceToClique(layout, node, 1 - node / CLIQUE));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-300, 1e308})
    void ignoresTheScaleOfTheWeights(double weight) {
        assertThat(Layout.of(barbell(weight), 1).x())
                .containsExactly(Layout.of(barbell(1), 1).x());
    }

    @Test
    void keepsOneEdgeAndALoneNodeInsideTheSquare() {
        Layout layout = Layout.of(EdgeList.numbered(3, new int[] {0, 2}, new int[] {1, 2}, new double[] {1, 1}), 1);

        assertThat(Arrays.stream(layout.x())).allMatch(x -> Math.abs(x - 0.5) < 0.501);
        assertThat(Arrays.stream(layout.y())).allMatch(y -> Math.abs(y - 0.5) < 0.501);
    }

    @Test
    void drawsASubgraphOnTheRightWithinTheGraphOnTheLeft(@TempDir Path folder) throws IOException {
        EdgeList graph = barbell(1);
        EdgeList part = new EdgeList(
                graph.names(),
                Arrays.copyOf(graph.sources(), 50),
                Arrays.copyOf(graph.targets(), 50),
                Arrays.copyOf(graph.weights(), 50));
        Path file = folder.resolve("picture.png");

        new Picture(Layout.of(graph, 1), graph, part).save(file);

        BufferedImage image = ImageIO.read(file.toFile());
        int[] left = blues(image, 0);
        int[] right = blues(image, Panel.SIZE);
        assertThat(IntStream.range(0, left.length)
                        .filter(i -> right[i] > left[i])
                        .count())
                .isZero();
        assertThat(IntStream.of(right).sum())
                .isLessThan(IntStream.of(left).sum())
                .isGreaterThan(right.length * Panel.BACKGROUND.getBlue());
    }

    @Test
    void drawsARepeatedPairOnce(@TempDir Path folder) throws IOException {
        EdgeList twice = EdgeList.numbered(2, new int[] {0, 1}, new int[] {1, 0}, new double[] {1, 1});
        EdgeList once = EdgeList.numbered(2, new int[] {0}, new int[] {1}, new double[] {2});
        Path file = folder.resolve("picture.png");

        new Picture(Layout.of(twice, 1), twice, once).save(file);

        BufferedImage image = ImageIO.read(file.toFile());
        assertThat(Arrays.mismatch(blues(image, 0), blues(image, Panel.SIZE))).isEqualTo(-1);
    }

    private static int[] blues(BufferedImage image, int left) {
        return IntStream.of(image.getRGB(left, 0, Panel.SIZE, image.getHeight(), null, 0, Panel.SIZE))
                .map(rgb -> rgb & 0xff)
                .toArray();
    }

    private static double distanceToClique(Layout layout, int node, int clique) {
        return IntStream.range(clique * CLIQUE, (clique + 1) * CLIQUE)
                .mapToDouble(
                        other -> Math.hypot(layout.x()[node] - layout.x()[other], layout.y()[node] - layout.y()[other]))
                .sum();
    }

    private static EdgeList barbell(double weight) {
        IntStream.Builder sources = IntStream.builder().add(0);
        IntStream.Builder targets = IntStream.builder().add(CLIQUE);
        for (int u = 0; u < 2 * CLIQUE; u++) {
            for (int v = u - u % CLIQUE; v < u; v++) {
                sources.add(u);
                targets.add(v);
            }
        }
        int[] from = sources.build().toArray();
        double[] weights = new double[from.length];
        Arrays.fill(weights, weight);
        return EdgeList.numbered(2 * CLIQUE, from, targets.build().toArray(), weights);
    }
}
