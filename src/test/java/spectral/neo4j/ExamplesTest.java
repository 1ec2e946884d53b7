package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.driver.Record;
import spectral.testing.Claims;

/**
 * Runs the files in {@code cypher-examples}, and the Cypher in the README and the manual, as a reader would paste them. A boolean column in an example is a claim, and must be true. A table straight after a page's block is its result.
 */
class ExamplesTest {
    private static final Path EXAMPLES = Path.of("cypher-examples");
    private static final Pattern LINK = Pattern.compile("\\]\\((?!http)([^)#]*)(?:#([^)]*))?\\)");
    private static final Path GRAPH = EXAMPLES.resolve("01-make-a-dense-graph.cypher");
    private static final Pattern CYPHER_BLOCK =
            Pattern.compile("```cypher\\R(.*?)```\\s*((?:\\|[^\\n]*\\n)*)", Pattern.DOTALL);

    static Stream<Path> pages() throws IOException {
        return Stream.concat(
                        Stream.of(Path.of("README.md")),
                        Files.list(Path.of("docs")).sorted())
                .filter(page -> page.toString().endsWith(".md")
                        && CYPHER_BLOCK.matcher(read(page)).find());
    }

    @Test
    void theExamplesHoldTheirClaimsInOrderInOneDatabase() throws IOException {
        TestDatabase db = TestDatabase.emptied();
        run(db, read(GRAPH));
        try (Stream<Path> files = Files.list(EXAMPLES)) {
            files.filter(file -> Files.isRegularFile(file) && !file.equals(GRAPH))
                    .sorted()
                    .forEach(example -> Claims.assertHold(db, read(example)));
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void aPageRunsAndShowsItsResults(Path page) {
        TestDatabase db = TestDatabase.emptied();
        run(db, read(GRAPH));
        CYPHER_BLOCK.matcher(read(page)).results().forEach(block -> {
            List<Record> rows = run(db, block.group(1));
            if (!block.group(2).isEmpty()) {
                assertThat(table(rows)).isEqualTo(block.group(2));
            }
        });
        db.dropSparsifiers();
    }

    @Test
    void everyLinkInTheManualLeadsSomewhere() throws IOException {
        try (Stream<Path> files = Stream.concat(Stream.of(Path.of("README.md")), Files.walk(Path.of("docs")))) {
            files.filter(file -> file.toString().endsWith(".md"))
                    .forEach(page -> LINK.matcher(read(page)).results().forEach(link -> {
                        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                        assertThat(target).as("%s in %s", link.group(), page).exists();
                        if (link.group(2) != null) {
                            assertThat(anchorsOf(target))
                                    .as("%s in %s", link.group(), page)
                                    .contains(link.group(2));
                        }
                    }));
        }
    }

    private static List<String> anchorsOf(Path page) {
        return read(page)
                .lines()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\d -]", "")
                        .strip()
                        .replace(' ', '-'))
                .toList();
    }

    /** Returns the rows of the last statement. */
    private static List<Record> run(TestDatabase db, String script) {
        List<Record> rows = List.of();
        for (String statement : script.split(";\\s*\\R")) {
            rows = db.run(statement);
        }
        return rows;
    }

    private static String table(List<Record> rows) {
        List<String> columns = rows.get(0).keys();
        return line(columns) + "|---".repeat(columns.size()) + "|\n"
                + rows.stream()
                        .map(row -> line(row.values().stream()
                                .map(value -> String.valueOf(value.asObject()))
                                .toList()))
                        .collect(Collectors.joining());
    }

    private static String line(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
