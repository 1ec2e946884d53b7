package spectral.demo;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.IntStream;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.server.Neo4jServer;
import spectral.server.Project;
import spectral.server.ServerException;
import spectral.server.ServerSpec;

/**
 * Sparsifies a graph in a real Neo4j, draws it before and after, and then changes it under a maintained sparsifier. Run
 * it with {@code mvn -q -Pdemo}.
 */
public final class Demo {
    private static final long SEED = 42;

    private final DemoOptions options;
    private final PrintStream out;

    Demo(DemoOptions options, PrintStream out) {
        this.options = options;
        this.out = out;
    }

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        try {
            new Demo(DemoOptions.from(System.getProperties()), System.out).run("demo");
        } catch (BadInputException | ServerException | Neo4jException e) {
            fail(String.valueOf(e.getMessage()));
        } catch (IOException e) {
            fail("Cannot write the picture: " + e.getMessage());
        } catch (OutOfMemoryError e) {
            fail("The graph does not fit in Maven's heap. Give it more, as in MAVEN_OPTS=-Xmx8g.");
        }
    }

    /** Exits at once, so that Maven adds no report of its own to the message. */
    private static void fail(String message) {
        System.err.println(message);
        System.exit(1);
    }

    /** The server's home and the picture are called {@code name}. */
    void run(String name) throws IOException {
        EdgeList graph = input();
        try (Neo4jServer server = start(name)) {
            DemoDatabase database = new DemoDatabase(server.driver());
            load(database, graph);
            Summary summary = sparsify(database);
            draw(graph, database.sparsifier(graph), summary, Project.target().resolve(name + ".png"));
            if (options.directed()) {
                out.println("A directed sparsifier cannot be maintained, so the demo ends here.");
            } else {
                new Following(database, out).show(graph, options, SEED);
            }
            if (options.keep()) {
                serve(server);
            }
        }
    }

    private EdgeList input() {
        Path file = options.edges();
        if (file == null) {
            out.println("Generating a dense graph. To use your own, add -Dedges=FILE.");
            return Communities.generate(SEED);
        }
        out.println("Reading " + file);
        EdgeList graph = EdgeListReader.read(file, note -> out.println("  " + note));
        if (IntStream.range(0, graph.edgeCount()).noneMatch(graph::counts)) {
            throw new BadInputException(file + " has no edge with two different ends and a weight above 0.");
        }
        return graph;
    }

    private Neo4jServer start(String name) {
        out.println("Starting Neo4j with " + Project.jar().getFileName() + " in plugins/");
        return Neo4jServer.launch(name, ServerSpec.stock());
    }

    private void load(DemoDatabase database, EdgeList graph) {
        out.printf(Locale.ROOT, "Loading %,d nodes and %,d relationships%n", graph.nodeCount(), graph.edgeCount());
        database.load(graph);
    }

    private Summary sparsify(DemoDatabase database) {
        out.println("Calling spectral.sparsify.write");
        Summary summary = database.sparsify(options.epsilon(), SEED, options.cooccurrence(), options.directed());
        out.println(summary.report(options.epsilon()));
        return summary;
    }

    private void draw(EdgeList graph, EdgeList sparsifier, Summary summary, Path file) throws IOException {
        out.println("Drawing both graphs");
        Picture picture = new Picture(Layout.of(graph, SEED), graph, sparsifier);
        if (!picture.caption(summary.captionBefore(), summary.captionAfter())) {
            out.println("No font was found, so the picture has no captions. The sparsifier is on the right.");
        }
        picture.save(file);
        out.println("Picture: " + file);
    }

    private void serve(Neo4jServer server) {
        out.println("Neo4j Browser: " + server.browserUri());
        out.println("Connect to " + server.boltUri() + " with no authentication, and try");
        out.println("  MATCH p = ()-[:SPARSE]->() RETURN p LIMIT 300");
        if (!options.directed()) {
            out.println("LIVE follows any change that you make to the EDGE relationships. See");
            out.println("  CALL spectral.maintain.list()");
        }
        out.println("Ctrl-C stops the server.");
        server.awaitExit();
    }
}
