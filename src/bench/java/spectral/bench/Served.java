package spectral.bench;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.driver.Session;
import spectral.server.Neo4jServer;

/** A stored graph in a server with GDS, and timed queries on it. A query may use {@code $concurrency} and {@code $seed}. */
final class Served implements AutoCloseable {
    static final String WEIGHTED = "relationshipWeightProperty: 'weight', concurrency: $concurrency";
    static final String DROP = "CALL gds.graph.drop('g') YIELD graphName";

    private final BenchOptions options;
    private final boolean twoSided;
    private final Neo4jServer server;
    private final Session session;

    /** Knows "online-retail" and "baskets-N" beside the graphs of {@link Workbench}. */
    Served(String name, BenchOptions options) throws IOException {
        this.options = options;
        twoSided = name.equals("online-retail") || name.startsWith("baskets-");
        server = StoredGraph.serve(
                name,
                () -> !twoSided
                        ? Workbench.list(options.data(), name)
                        : name.equals("online-retail")
                                ? Retail.memberships(options.data())
                                : GeneratedGraphs.baskets(Integer.parseInt(name.substring("baskets-".length()))),
                options.server());
        session = server.driver().session();
    }

    Session session() {
        return session;
    }

    boolean isTwoSided() {
        return twoSided;
    }

    /** The keys that select the graph. */
    String keys() {
        return "relationshipTypes: 'EDGE', randomSeed: $seed, " + WEIGHTED
                + (twoSided ? ", cooccurrence: 'SOURCE', aggregation: 'MAX'" : "");
    }

    /** A query that makes it the undirected GDS graph 'g', with the pairs built if it is two-sided. */
    String projection() {
        return twoSided
                ? """
            MATCH (a) WHERE (a)-[:EDGE]->()
            CALL (a) { MATCH (a)-[:EDGE]->()<-[:EDGE]-(b) WHERE id(a) < id(b) RETURN b, count(*) AS shared }
            RETURN gds.graph.project('g', a, b, {relationshipProperties: {weight: shared}},
              {undirectedRelationshipTypes: ['*'], readConcurrency: $concurrency}).nodeCount"""
                : "CALL gds.graph.project('g', '*', {EDGE: {orientation: 'UNDIRECTED', properties: 'weight'}}, {readConcurrency: $concurrency}) YIELD relationshipCount";
    }

    /** Runs the queries in turn for each seed, so that a slow spell of the machine falls on all of them. */
    List<Timings> alternate(int warmUps, int runs, String... queries) {
        List<Timings> timings =
                Stream.generate(Timings::new).limit(queries.length).toList();
        for (int seed = 1 - warmUps; seed <= runs; seed++) {
            Map<String, Object> parameters = Map.of("concurrency", options.concurrency(), "seed", Math.abs(seed));
            for (int query = 0; query < queries.length; query++) {
                (seed < 1 ? new Timings() : timings.get(query)).run(session, queries[query], parameters);
            }
        }
        return timings;
    }

    @Override
    public void close() {
        try (server) {
            session.close();
        }
    }
}
