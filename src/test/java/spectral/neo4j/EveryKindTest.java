package spectral.neo4j;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.testing.Graphs;
import spectral.testing.SignedJudge;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

/**
 * Every kind of graph in every procedure. A cell that the manual marks "yes" agrees with dense algebra, and any other is refused with a
 * cure after which it does.
 */
class EveryKindTest {
    private static final int NODES = 60;
    private static final Map<String, Consumer<Input>> CHECKS = new TreeMap<>(Map.ofEntries(
            entry("sparsify", Input::sparsifies),
            entry("verify", Input::verifies),
            entry("solve", Input::solves),
            entry("resistance.pairs", Input::resistsInPairs),
            entry("resistance", Input::resistsAlongEdges),
            entry("flow", Input::flows),
            entry("fiedler", Input::hasAFiedlerValue),
            entry("embedding", Input::embeds),
            entry("partition", Input::isCut),
            entry("closeness", Input::hasCloseness),
            entry("refine", Input::isRefined),
            entry("spanner", Input::isSpanned),
            entry("related", Input::hasRelated),
            entry("communities", Input::hasCommunities),
            entry("propagate", Input::propagates),
            entry("maintain", Input::isMaintained)));

    private final TestDatabase db = TestDatabase.emptied();

    @ParameterizedTest
    @ValueSource(
            strings = {"plain", "`cooccurrence`", "`signed`", "`maintained`", "filtered", "held", "held with groups"})
    void eachCellAgreesWithDenseAlgebraOrIsRefusedWithACure(String kind) throws IOException {
        Input input = stored(kind);
        Map<String, String> column = manual(
                switch (kind) {
                    case "filtered" -> "plain";
                    case "held" -> "`maintained`";
                    case "held with groups" -> "`full`, with groups";
                    default -> kind;
                });
        assertThat(column.keySet()).containsExactlyInAnyOrderElementsOf(CHECKS.keySet());
        CHECKS.forEach((procedure, check) -> {
            if (column.get(procedure).equals("yes")
                    || (column.get(procedure).equals("if held") && kind.equals("held"))) {
                check.accept(input);
            } else {
                Throwable refusal = catchThrowable(() -> check.accept(input));
                assertThat(refusal)
                        .as(procedure)
                        .isInstanceOf(Neo4jException.class)
                        .hasMessageContaining(kind.startsWith("held") ? "`" : kind);
                check.accept(cured(input, refusal.getMessage()));
            }
        });
        db.dropSparsifiers();
    }

    @Test
    void theTableNamesEveryProcedureThatReadsAGraph() {
        assertThat(
                        db.run(
                                "SHOW PROCEDURES YIELD name WHERE name STARTS WITH 'spectral.' RETURN DISTINCT split(name, '.')[1]"))
                .extracting(row -> row.get(0).asString())
                .filteredOn(family -> !CHECKS.containsKey(family))
                // Only a graph with groups takes `recommend`, which has a test of its own.
                .containsExactlyInAnyOrder("info", "listProgress", "recommend");
    }

    @Test
    void aNegativeWeightIsToldOfSignedOnlyWhereThatIsTaken() throws IOException {
        Input signed = stored("`signed`");
        Input unannounced = new Input(db, config(), signed.graph());
        manual("`signed`")
                .forEach((procedure, taken) -> assertThat(
                                catchThrowable(() -> CHECKS.get(procedure).accept(unannounced))
                                        .getMessage())
                        .as(procedure)
                        .contains("abs()")
                        .matches(message -> message.contains("`signed: true`") == taken.equals("yes")));
        for (Map<String, Object> keys : List.of(config("method", "spine"), config("cooccurrence", "SOURCE"))) {
            assertThat(db.error("sparsify.stats", keys)).contains("abs()").doesNotContain("signed");
        }
    }

    private Input stored(String kind) {
        TwoSided memberships = TwoSided.random(NODES, 12, 4, 1, 1);
        TestGraph graph =
                switch (kind) {
                    case "`cooccurrence`", "held with groups" ->
                        new TestGraph(memberships.nodeCount(), memberships.memberships());
                    case "`signed`" -> SignedJudge.mixed(NODES);
                    default -> Graphs.random(NODES, 0.9, 1, 1);
                };
        db.store(graph);
        db.run(
                "MATCH (n) WHERE n.i < $nodes SET n.b = n.i % 5 - 2, n.d = n.i % 2, n.seed = n.i % 3, n.known = ['a', 'b', 'c'][n.i]",
                "nodes", NODES);
        if (kind.equals("`maintained`")) {
            Maintained.startAs(db, "m", "M");
            return new Input(db, map("maintained", "m", "full", false), db.read(NODES, "M", "weight"));
        }
        if (kind.startsWith("held")) {
            boolean grouped = !kind.equals("held");
            Maintained.startAs(db, "m", "M", "method", "resistance", "cooccurrence", grouped ? "SOURCE" : null);
            return new Input(
                    db,
                    map("maintained", "m", "full", true),
                    grouped ? new TestGraph(NODES, memberships.project("COUNT").edges()) : graph);
        }
        return switch (kind) {
            case "`cooccurrence`" ->
                new Input(
                        db,
                        config("cooccurrence", "SOURCE"),
                        new TestGraph(NODES, memberships.project("COUNT").edges()));
            case "filtered" ->
                new Input(
                        db,
                        config("relationshipFilter", map("w", map("min", 0.2))),
                        new TestGraph(
                                NODES,
                                graph.edges().stream()
                                        .filter(edge -> edge.weight() >= 0.2)
                                        .toList()));
            case "`signed`" -> new Input(db, config("signed", true), graph);
            default -> new Input(db, config(), graph);
        };
    }

    private Input cured(Input input, String refusal) {
        if (refusal.contains("Store their abs()")) {
            db.run("MATCH ()-[r:G]->() SET r.size = abs(r.w)");
            return new Input(db, config("relationshipWeightProperty", "size"), db.read(NODES, "G", "size"));
        }
        if (refusal.contains("Give `full: false`")) {
            return new Input(db, map("maintained", "m", "full", false), db.read(NODES, "M", "weight"));
        }
        if (refusal.toLowerCase(Locale.ROOT).contains("give `relationshiptypes`")) {
            return new Input(
                    db,
                    config("relationshipTypes", "M", "relationshipWeightProperty", "weight"),
                    db.read(NODES, "M", "weight"));
        }
        assertThat(refusal).contains("spectral.sparsify.write", "`cooccurrence`");
        input.call("sparsify.write", "writeRelationshipType", "CURE", "replace", true);
        return new Input(
                db,
                config("relationshipTypes", "CURE", "relationshipWeightProperty", "weight"),
                db.read(NODES, "CURE", "weight"));
    }

    private static Map<String, String> manual(String kind) throws IOException {
        List<List<String>> table = Files.readAllLines(Path.of("docs/procedures.md")).stream()
                .dropWhile(line -> !line.startsWith("| Procedures | plain"))
                .takeWhile(line -> line.startsWith("|"))
                .map(line -> Stream.of(line.split("\\|")).map(String::strip).toList())
                .toList();
        Map<String, String> column = new TreeMap<>();
        for (List<String> row : table.subList(2, table.size())) {
            Stream.of(row.get(1).replace("`", "").split(", "))
                    .forEach(procedure ->
                            column.put(procedure, row.get(table.get(0).indexOf(kind))));
        }
        return column;
    }
}
