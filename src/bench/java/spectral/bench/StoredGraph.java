package spectral.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import spectral.demo.EdgeList;
import spectral.server.Neo4jServer;
import spectral.server.ServerSpec;

/** Serves a graph as {@code (:Node)-[:EDGE {weight}]->(:Node)}. It is imported offline once, and reused until {@code mvn clean}. */
final class StoredGraph {
    private static final String IMPORTED = "imported";

    private StoredGraph() {}

    static Neo4jServer serve(String name, Supplier<EdgeList> graph, ServerSpec spec) throws IOException {
        Neo4jServer server = Neo4jServer.at("bench-" + name);
        try {
            Path imported = server.home().resolve(IMPORTED);
            if (!Files.exists(imported)) {
                System.err.println("Building and importing " + name + ".");
                load(server, graph.get(), spec);
                Files.createFile(imported);
            }
            server.start(spec);
            return server;
        } catch (IOException | RuntimeException e) {
            server.close();
            throw e;
        }
    }

    /** For a benchmark that changes the graph: imports it anew. */
    static Neo4jServer serveFresh(String name, EdgeList graph, ServerSpec spec) throws IOException {
        try (Neo4jServer earlier = Neo4jServer.at("bench-" + name)) {
            earlier.erase();
        }
        return serve(name, () -> graph, spec);
    }

    private static void load(Neo4jServer server, EdgeList graph, ServerSpec spec) throws IOException {
        server.erase();
        Path nodes = Files.createDirectories(server.home()).resolve("nodes.csv");
        Path edges = server.home().resolve("edges.csv");
        try (Writer out = Files.newBufferedWriter(nodes)) {
            out.write("id:ID\n");
            for (int node = 0; node < graph.nodeCount(); node++) {
                out.write(node + "\n");
            }
        }
        try (Writer out = Files.newBufferedWriter(edges)) {
            out.write(":START_ID,:END_ID,weight:double\n");
            for (int edge = 0; edge < graph.edgeCount(); edge++) {
                out.write(graph.sources()[edge] + "," + graph.targets()[edge] + "," + graph.weights()[edge] + "\n");
            }
        }
        // The importer runs in the home, and would read a full path as a pattern.
        server.admin(
                spec,
                "database",
                "import",
                "full",
                "--id-type=integer",
                "--nodes=Node=nodes.csv",
                "--relationships=EDGE=edges.csv");
        Files.delete(nodes);
        Files.delete(edges);
    }
}
