package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spectral.testing.Graphs;
import spectral.testing.InertiaJudge;
import spectral.testing.TestGraph;

/** The manual's Java example, in a JVM that has the core jar and its one dependency alone. */
class CoreJarIT {
    static final Path CORE = Path.of(Project.jar().toString().replaceAll("\\.jar$", "-core.jar"));

    @Test
    void theExampleCompilesAndGivesASparsifier(@TempDir Path folder) throws Exception {
        String page = Files.readString(Path.of("docs/java.md"));
        Path source = Files.writeString(folder.resolve("Example.java"), page.split("```(java)?")[1]);
        Path fastutil = Path.of(IntArrayList.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        CORE + File.pathSeparator + fastutil,
                        source.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        List<String> lines = java.inputReader().lines().toList();
        assertThat(java.waitFor()).isZero();

        TestGraph graph = new TestGraph(500);
        Graphs.complete(500).edges().forEach(e -> graph.add(e.source(), e.target(), 1.0 / (e.target() - e.source())));
        TestGraph kept = new TestGraph(500);
        lines.subList(0, lines.size() - 1).stream()
                .map(line -> line.split(","))
                .forEach(cells ->
                        kept.add(Integer.parseInt(cells[0]), Integer.parseInt(cells[1]), Double.parseDouble(cells[2])));
        double reported = Double.parseDouble(lines.get(lines.size() - 1).replace("epsilon ", ""));
        assertThat(reported).isLessThanOrEqualTo(0.5);
        assertThat(kept.size()).isLessThan(10 * 500);
        assertThat(new InertiaJudge(graph).isWithin(kept, reported)).isTrue();
    }

    @Test
    void itHoldsNoNeo4j() throws IOException {
        try (ZipFile jar = new ZipFile(CORE.toFile())) {
            assertThat(jar.stream().map(entry -> entry.getName()))
                    .contains("spectral/live/LiveGraph.class")
                    .noneMatch(name -> name.contains("neo4j"));
        }
    }
}
