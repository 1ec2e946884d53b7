package spectral.neo4j;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import spectral.testing.Queries;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

/** A running database with the plugin in it. */
interface Database extends Queries {
    RelationshipType G = RelationshipType.withName("G");
    Label N = Label.label("N");
    int BATCH = 50_000;

    GraphDatabaseService embedded();

    default <T> T part(Class<T> type) {
        return ((GraphDatabaseAPI) embedded()).getDependencyResolver().resolveDependency(type);
    }

    /**
     * Stores nodes (:N {i}) and relationships [:G {w}], and returns the nodes' element ids. The numbers rise with the ids, which
     * Neo4j reuses in any order, so that a seeded test meets the same graph in every run.
     */
    @SuppressWarnings("removal")
    default String[] store(TestGraph graph) {
        String[] nodes = new String[graph.nodeCount()];
        try (Transaction transaction = embedded().beginTx()) {
            List<Node> created = Stream.generate(() -> transaction.createNode(N))
                    .limit(nodes.length)
                    .sorted(Comparator.comparingLong(Node::getId))
                    .toList();
            for (int i = 0; i < nodes.length; i++) {
                created.get(i).setProperty("i", i);
                nodes[i] = created.get(i).getElementId();
            }
            transaction.commit();
        }
        join(nodes, graph.edges(), BATCH);
        return nodes;
    }

    /** Adds relationships [:G {w}] between stored nodes, {@code batch} to a transaction. */
    default void join(String[] nodes, List<Edge> edges, int batch) {
        for (int from = 0; from < edges.size(); from += batch) {
            try (Transaction transaction = embedded().beginTx()) {
                for (Edge edge : edges.subList(from, Math.min(edges.size(), from + batch))) {
                    transaction
                            .getNodeByElementId(nodes[edge.source()])
                            .createRelationshipTo(transaction.getNodeByElementId(nodes[edge.target()]), G)
                            .setProperty("w", edge.weight());
                }
                transaction.commit();
            }
        }
    }
}
