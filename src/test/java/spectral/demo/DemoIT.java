package spectral.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spectral.server.Project;

class DemoIT {
    private final ByteArrayOutputStream output = new ByteArrayOutputStream();

    @TempDir
    Path folder;

    @Test
    @Tag("trial")
    void sparsifiesDrawsAndFollowsAnEdgeList() throws IOException {
        StringBuilder clique = new StringBuilder("source,target\n");
        for (int u = 0; u < 100; u++) {
            for (int v = 0; v <= u; v++) {
                clique.append("'`}) " + u + ",'`}) " + v + "\n");
            }
        }
        Path picture = Project.target().resolve("demo-test.png");
        Files.deleteIfExists(picture);

        run(clique.toString());

        assertThat(output.toString(UTF_8)).contains("4,950 distinct pairs (100 self-loops", picture.toString());
        assertThat(figure("edges after")).isBetween(99.0, 1000.0);
        assertThat(figure("epsilon")).isBetween(0.01, 0.5);
        assertThat(ImageIO.read(picture.toFile()).getWidth()).isEqualTo(2 * Panel.SIZE);
        assertThat(output.toString(UTF_8).lines().filter(line -> line.matches(".* 0\\.[0-4]\\d\\d +yes")))
                .hasSize(5)
                .anyMatch(line -> line.contains("but one") && line.contains(" 1 of 1 "));
    }

    @Test
    @Tag("trial")
    void joinsOneSideOfATwoSidedList() throws IOException {
        StringBuilder purchases = new StringBuilder("source,target\n");
        IntStream.range(0, 600).forEach(i -> purchases.append(i % 3 + "," + i / 2 + "\n"));
        run(purchases.toString(), "TARGET");
        assertThat(output.toString(UTF_8)).contains("59,700 pairs with repeats");
        assertThat(output.toString(UTF_8).lines().filter(line -> line.matches(".* 0\\.[0-5]\\d\\d +yes")))
                .hasSize(4);
        assertThat(figure("edges after")).isBetween(299.0, 3000.0);
    }

    @Test
    void refusesAGraphWithNothingToSparsifyBeforeStartingAServer() {
        assertThatThrownBy(() -> run("1,1,5\n1,2,0\n"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no edge");
        assertThat(output.toString(UTF_8)).doesNotContain("Starting");
    }

    private void run(String edges) throws IOException {
        run(edges, null);
    }

    private void run(String edges, String cooccurrence) throws IOException {
        Path file = Files.writeString(folder.resolve("edges.csv"), edges);
        new Demo(new DemoOptions(file, 0.5, false, cooccurrence, false), new PrintStream(output, true, UTF_8))
                .run("demo-test");
    }

    private double figure(String label) {
        MatchResult match = Pattern.compile(label + " +([\\d,.]+)")
                .matcher(output.toString(UTF_8))
                .results()
                .findFirst()
                .orElseThrow();
        return Double.parseDouble(match.group(1).replace(",", ""));
    }
}
