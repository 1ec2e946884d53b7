package spectral.demo;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.neo4j.driver.Record;

/**
 * The demo's second half: starts a maintained sparsifier, changes the graph with ordinary Cypher, and prints how the
 * sparsifier follows. A group of newcomers comes and goes, so the graph ends as it was loaded.
 */
final class Following {
    private static final String ROW = "  %-38s %13s %8s %8s %12s %8s %6s%n";

    private record Change(String title, String query) {}

    private static final List<Change> CHANGES = List.of(
            new Change("add 100 newcomers, all joined", """
                    MATCH (host:Node {id: $host})
                    UNWIND range(1, 100) AS rank
                    CREATE (host)-[:EDGE {weight: $weight}]->(newcomer:Newcomer {rank: rank})
                    WITH collect(newcomer) AS group
                    UNWIND group AS a UNWIND group AS b WITH a, b WHERE a.rank < b.rank
                    CREATE (a)-[:EDGE {weight: $weight}]->(b)"""),
            new Change(
                    "cut all their ties to the rest but one",
                    "MATCH (:Node)-[r:EDGE]->(b:Newcomer) WHERE b.rank > 1 DELETE r"),
            new Change(
                    "weaken half of their edges 100 times",
                    "MATCH (a:Newcomer)-[r:EDGE]->(b) WHERE (a.rank + b.rank) % 2 = 1 SET r.weight = r.weight / 100"),
            new Change("DETACH DELETE the newcomers", "MATCH (n:Newcomer) DETACH DELETE n"));

    private static final String MEMBERSHIP = "-[:EDGE {weight: $weight}]-";
    private static final List<Change> CHANGES_TO_GROUPS = List.of(
            new Change("add 100 newcomers, in a new group", """
        MATCH (host:Node {id: $host}) CREATE (host)%1$s(group:NewGroup)
        WITH group UNWIND range(1, 100) AS rank CREATE (:Newcomer {rank: rank})%1$s(group)"""),
            new Change(
                    "weaken half of the newcomers 100 times",
                    "MATCH (a:Newcomer)-[r:EDGE]-() WHERE a.rank %% 2 = 1 SET r.weight = r.weight / 100"),
            new Change("DETACH DELETE the group and newcomers", "MATCH (n:Newcomer|NewGroup) DETACH DELETE n"));

    private final DemoDatabase database;
    private final PrintStream out;
    private long written;

    Following(DemoDatabase database, PrintStream out) {
        this.database = database;
        this.out = out;
    }

    void show(EdgeList graph, DemoOptions options, long seed) {
        String end = options.cooccurrence();
        boolean reversed = "TARGET".equalsIgnoreCase(end);
        out.println("Calling spectral.maintain.start, then changing the graph");
        database.maintain(options.epsilon(), seed, end);
        out.printf("%n" + ROW, "", "relationships", "kept", "writes", "ties kept", "epsilon", "exact");
        report("start");
        int edge = IntStream.range(0, graph.edgeCount())
                .filter(graph::counts)
                .findFirst()
                .orElseThrow();
        for (Change change : end == null ? CHANGES : CHANGES_TO_GROUPS) {
            database.run(
                    end == null
                            ? change.query()
                            : change.query().formatted(reversed ? "<" + MEMBERSHIP : MEMBERSHIP + ">"),
                    Map.of(
                            "host",
                            (reversed ? graph.targets() : graph.sources())[edge],
                            "weight",
                            graph.weights()[edge]));
            report(change.title());
        }
        out.println();
    }

    private void report(String title) {
        Record status = one("CALL spectral.maintain.await('demo')");
        Record audit = one("CALL spectral.maintain.audit('demo')");
        Record ties = one("RETURN COUNT { (:Newcomer)-[:LIVE]-(:Node) }, COUNT { (:Newcomer)-[:EDGE]-(:Node) }");
        long total = status.get("relationshipsWritten").asLong();
        out.printf(
                ROW,
                title,
                grouped(status.get("relationshipCount").asLong()),
                grouped(status.get("keptCount").asLong()),
                grouped(total - written),
                ties.get(1).asLong() == 0
                        ? ""
                        : ties.get(0).asLong() + " of " + ties.get(1).asLong(),
                String.format(Locale.ROOT, "%.3f", audit.get("epsilon").asDouble()),
                audit.get("exact").asBoolean() ? "yes" : "NO");
        written = total;
    }

    private Record one(String query) {
        return database.run(query, Map.of()).get(0);
    }

    private static String grouped(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }
}
