package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.driver.Record;
import spectral.testing.Claims;

/**
 * Runs each file in {@code cypher-examples}, and the Cypher in the README and the manual, on the graph that the first
 * example makes. A boolean column in an example is a claim, and must be true.
 */
@Tag("long")
class ExamplesTest {
    private static final Path EXAMPLES = Path.of("cypher-examples");
    private static final Path GRAPH = EXAMPLES.resolve("01-make-a-dense-graph.cypher");
    private static final Pattern CYPHER_BLOCK = Pattern.compile("```cypher\\R(.*?)```", Pattern.DOTALL);

    static Stream<Path> examples() throws IOException {
        return Files.list(EXAMPLES)
                .filter(file -> Files.isRegularFile(file) && !file.equals(GRAPH))
                .sorted();
    }

    static Stream<Path> pages() throws IOException {
        return Stream.concat(
                        Stream.of(Path.of("README.md")),
                        Files.list(Path.of("docs")).sorted())
                .filter(page ->
                        page.toString().endsWith(".md") && !cypherIn(page).isEmpty());
    }

    @ParameterizedTest
    @MethodSource("examples")
    void anExampleHoldsItsClaims(Path example) {
        TestDatabase db = TestDatabase.emptied();
        Stream.of(read(GRAPH).split(";\\s*\\R")).forEach(db::run);
        Claims.assertHold(db, read(example));
    }

    @ParameterizedTest
    @MethodSource("pages")
    void aPageRuns(Path page) {
        assertThat(runOnTheGraph(String.join(";\n", cypherIn(page)))).isNotEmpty();
    }

    private static List<Record> runOnTheGraph(String script) {
        TestDatabase db = TestDatabase.emptied();
        return Stream.of((read(GRAPH) + script).split(";\\s*\\R"))
                .filter(statement -> !statement.isBlank())
                .flatMap(statement -> db.run(statement).stream())
                .toList();
    }

    private static List<String> cypherIn(Path page) {
        return CYPHER_BLOCK
                .matcher(read(page))
                .results()
                .map(block -> block.group(1).strip().replaceAll(";$", ""))
                .toList();
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
