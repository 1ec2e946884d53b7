package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.neo4j.driver.Session;

/** Holds a server's procedures against the released ones, which may gain only later columns and optional arguments. */
final class ReleasedProcedures {
    private static final String SIGNATURES = """
            SHOW PROCEDURES YIELD name, mode, admin, argumentDescription, returnDescription
            WHERE name STARTS WITH 'spectral.'
            RETURN name, mode, admin,
                [a IN argumentDescription | a.name + CASE WHEN a.default IS NULL THEN '' ELSE '?' END + ': ' + a.type],
                [c IN returnDescription | c.name + ': ' + c.type]
            ORDER BY name""";

    private ReleasedProcedures() {}

    static void assertKeptBy(Neo4jServer server) throws IOException {
        List<String> found;
        try (Session session = server.driver().session()) {
            found = session.run(SIGNATURES)
                    .list(row -> "%s %s%s %s -> %s"
                            .formatted(
                                    row.get(0).asString(),
                                    row.get(1).asString(),
                                    row.get(2).asBoolean() ? " ADMIN" : "",
                                    row.get(3).asList(),
                                    row.get(4).asList()));
        }
        Files.write(Project.target().resolve("procedures.txt"), found);
        for (Path listing : listings()) {
            assertThat(Files.readAllLines(listing))
                    .isNotEmpty()
                    .allSatisfy(released -> assertThat(found)
                            .as(released)
                            .anyMatch(successorsOf(released).asMatchPredicate()));
        }
    }

    private static Pattern successorsOf(String released) {
        String[] halves = released.substring(0, released.length() - 1).split("] -> ");
        return Pattern.compile(
                Pattern.quote(halves[0]) + "((, )?\\w+\\?: [^,]+)*] -> " + Pattern.quote(halves[1]) + "(, .*)?]");
    }

    private static List<Path> listings() throws IOException {
        try (Stream<Path> releases = Files.list(Project.root().resolve("src/test/resources/released"))) {
            return releases.map(release -> release.resolve("procedures.txt"))
                    .sorted()
                    .toList();
        }
    }
}
