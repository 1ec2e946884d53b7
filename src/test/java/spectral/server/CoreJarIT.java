package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spectral.testing.Graphs;
import spectral.testing.InertiaJudge;
import spectral.testing.TestGraph;

/** The manual's Java examples, in a JVM that has the core jar and its one dependency alone. */
class CoreJarIT {
    private static final Path PAGE = Path.of("docs/java.md");
    private static final Path CORE = Path.of(Project.jar().toString().replaceAll("\\.jar$", "-core.jar"));

    @Test
    void theExampleCompilesAndGivesASparsifier(@TempDir Path folder) throws Exception {
        List<String> lines = outputOfExample(0, folder);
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
                    .contains("spectral/live/MatchedSample.class")
                    .noneMatch(name -> name.contains("neo4j"));
        }
    }

    @Test
    void theMatrixExampleKeepsTheRowThatWasNotDeleted(@TempDir Path folder) throws Exception {
        assertThat(outputOfExample(1, folder)).containsExactly("row 1 weighs 4.0");
    }

    @Test
    void everyMemberThatTheManualOffersIsPublic() throws Exception {
        List<MatchResult> rows = Pattern.compile("^\\| `([\\w.]+)` \\|([^|]+)\\|", Pattern.MULTILINE)
                .matcher(Files.readString(PAGE))
                .results()
                .toList();
        assertThat(rows).hasSizeGreaterThan(20);
        for (MatchResult row : rows) {
            Class<?> type = Class.forName("spectral." + row.group(1));
            assertThat(type).isPublic();
            assertThat(Stream.of(
                                    Stream.of(type.getMethods()).map(Method::getName),
                                    Stream.of(type.getFields()).map(Field::getName),
                                    Stream.of(type.getClasses()).map(Class::getSimpleName),
                                    Stream.of(type.getConstructors()).map(any -> "new"))
                            .flatMap(names -> names))
                    .containsAll(Pattern.compile("`(\\w+)`")
                            .matcher(row.group(2))
                            .results()
                            .map(name -> name.group(1))
                            .toList());
        }
    }

    private static List<String> outputOfExample(int number, Path folder) throws Exception {
        String page = Files.readString(PAGE);
        Path source = Files.writeString(folder.resolve("Example.java"), page.split("```(java)?")[1 + 2 * number]);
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

        return lines;
    }
}
