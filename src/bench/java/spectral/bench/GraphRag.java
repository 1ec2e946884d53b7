package spectral.bench;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import spectral.server.Neo4jServer;

/** A knowledge graph that grows by passages: how many communities need a new summary, and what retrieval from many sources costs. */
final class GraphRag {
    private static final int COMMITS = 40;
    private static final int PASSAGES_PER_COMMIT = 2;
    private static final String ADD =
            "UNWIND $triples AS triple MERGE (a:Entity {id: triple[0]}) MERGE (b:Entity {id: triple[1]}) CREATE (a)-[:FACT]->(b)";
    private static final String COMMUNITIES =
            "CALL spectral.communities.%s({maintained: 'g', maxCommunitySize: 10, includeIntermediateCommunities: true%s})";
    private static final String WRITE =
            COMMUNITIES.formatted("write", ", seedProperty: 'topics', writeProperty: 'topics'");
    private static final String RELATED =
            "CALL spectral.related.stream({maintained: 'g', sourceNodes: $sources, includeSources: true}) YIELD score RETURN count(*)";

    private GraphRag() {}

    static Report measure(BenchOptions options) throws IOException {
        List<List<List<Long>>> passages =
                List.copyOf(SimilarityGraphs.rows(options.data().resolve("musique-triples.csv.gz")).stream()
                        .collect(Collectors.groupingBy(
                                line -> Long.valueOf(line.get(3)),
                                TreeMap::new,
                                Collectors.mapping(
                                        line -> List.of(Long.valueOf(line.get(0)), Long.valueOf(line.get(1))),
                                        Collectors.toList())))
                        .values());
        Report report = new Report("A growing knowledge graph");
        try (Neo4jServer server = Neo4jServer.at("bench-graphrag")) {
            server.erase();
            server.start(options.smallServer());
            try (Session session = server.driver().session()) {
                session.run("CREATE INDEX FOR (n:Entity) ON (n.id)").consume();
                session.run("CALL db.awaitIndexes()").consume();
                int early = passages.size() - COMMITS * PASSAGES_PER_COMMIT;
                add(session, passages.subList(0, early));
                session.run("CALL spectral.maintain.start('g', {relationshipTypes: 'FACT', sparsify: false})")
                        .consume();
                Record last = session.run(WRITE).single();
                long changed = 0;
                for (int from = early; from < passages.size(); from += PASSAGES_PER_COMMIT) {
                    add(session, passages.subList(from, from + PASSAGES_PER_COMMIT));
                    last = session.run(WRITE).single();
                    changed += last.get("changedCommunityIds").size();
                }
                Record fresh = session.run(COMMUNITIES.formatted("stats", "")).single();
                report.row(
                                "Communities changed in " + COMMITS + " commits, and the finest at the end",
                                "%,d, %,d",
                                changed,
                                last.get("communityCount").asLong())
                        .row(
                                "Modularity, and that of a fresh hierarchy",
                                "%.3f, %.3f",
                                last.get("modularity").asDouble(),
                                fresh.get("modularity").asDouble());
                retrieve(session, report);
            }
        }
        return report;
    }

    private static void add(Session session, List<List<List<Long>>> passages) {
        session.run(
                        ADD,
                        Map.of(
                                "triples",
                                passages.stream().flatMap(List::stream).toList()))
                .consume();
    }

    private static void retrieve(Session session, Report report) {
        Random random = new Random(1);
        List<List<Object>> all = session.run("MATCH (n) WHERE (n)--() RETURN id(n)")
                .list(row -> List.of(row.get(0).asLong(), random.nextDouble()));
        Timings one = new Timings();
        Timings every = new Timings();
        for (int call = -300; call < 200; call++) {
            (call < 0 ? new Timings() : one)
                    .run(session, RELATED, Map.of("sources", List.of(all.get(random.nextInt(all.size())))));
            (call < 0 ? new Timings() : every).run(session, RELATED, Map.of("sources", all));
        }
        report.row(
                "`related` from one source, and from all " + all.size(),
                "%.1f ms, %.1f ms",
                one.medianMillis(),
                every.medianMillis());
    }
}
