package spectral.server;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.AuthToken;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;

/**
 * A Neo4j server in its own process, on free loopback ports and without authentication, at home in
 * {@code target/servers/<name>}. Closing it stops it cleanly, as does the end of this JVM. Every failure is a
 * {@link ServerException}.
 */
public final class Neo4jServer implements AutoCloseable {
    private static final Duration START_LIMIT = Duration.ofMinutes(5);

    private record Running(ChildProcess process, Ports ports, Driver driver) {}

    private interface Step {
        void run() throws IOException, InterruptedException;
    }

    private final ServerHome home;
    private @Nullable Running running;

    private Neo4jServer(ServerHome home) {
        this.home = home;
    }

    /** Starts a server with an empty database. */
    public static Neo4jServer launch(String name, ServerSpec spec) {
        Neo4jServer server = at(name);
        try {
            server.erase();
            server.start(spec);
            return server;
        } catch (RuntimeException e) {
            server.close();
            throw e;
        }
    }

    /** A stopped server, with whatever data an earlier run left in its home. */
    public static Neo4jServer at(String name) {
        try {
            return new Neo4jServer(ServerHome.claim(name));
        } catch (IOException e) {
            throw new ServerException("Cannot make the server's folder", e);
        }
    }

    /** Starts the server on the data it has, stopping it first if it runs. The ports and the driver are new. */
    public void start(ServerSpec spec) {
        stop();
        attempt("start Neo4j", () -> {
            Ports ports = Ports.free();
            home.install(spec, ports);
            List<String> arguments =
                    List.of("--home-dir=" + home(), "--config-dir=" + home().resolve("conf"), "--console-mode");
            ProcessBuilder java = home.java(spec, spec.distribution().mainClass(), arguments);
            ChildProcess process = ChildProcess.start("Neo4j", java, home().resolve("logs/console.log"));
            running = new Running(process, ports, connect(ports, AuthTokens.none()));
            process.awaitOutput("Started.", START_LIMIT);
        });
    }

    /** Stops the server and runs {@code neo4j-admin} on its home. */
    public void admin(ServerSpec spec, String... arguments) {
        stop();
        attempt("run neo4j-admin", () -> {
            home.install(spec, Ports.free());
            ProcessBuilder java = home.java(spec, "org.neo4j.cli.AdminTool", List.of(arguments));
            ChildProcess.start("neo4j-admin", java, home().resolve("logs/admin.log"))
                    .awaitSuccess();
        });
    }

    /** Stops the server and deletes its home. */
    public void erase() {
        stop();
        attempt("empty " + home(), home::erase);
    }

    public void stop() {
        Running was = running;
        running = null;
        if (was != null) {
            try {
                was.driver().close();
            } finally {
                was.process().stop();
            }
        }
    }

    /** Sends SIGTERM, and does not wait. */
    public void askToStop() {
        running().process().askToStop();
    }

    /** Sends SIGKILL, and returns once the process is gone. */
    public void kill() {
        attempt("kill Neo4j", running().process()::kill);
    }

    /** A driver that the caller closes. */
    public Driver connect(AuthToken login) {
        return connect(running().ports(), login);
    }

    /** Blocks until something else ends the server. */
    public void awaitExit() {
        attempt("wait for Neo4j", running().process()::awaitExit);
    }

    /** The server owns this driver and closes it when it stops. */
    public Driver driver() {
        return running().driver();
    }

    public URI boltUri() {
        return boltUri(running().ports());
    }

    public URI browserUri() {
        return URI.create("http://" + Ports.HOST + ":" + running().ports().http() + "/browser/");
    }

    /** Its {@code logs} folder holds {@code debug.log}, and the latest start's output in {@code console.log}. */
    public Path home() {
        return home.folder();
    }

    @Override
    public void close() {
        stop();
        attempt("release " + home(), home::close);
    }

    private Running running() {
        if (running == null) {
            throw new ServerException("The server is not running.");
        }
        return running;
    }

    private static Driver connect(Ports ports, AuthToken login) {
        Config config = Config.builder()
                .withLogging(Logging.none())
                .withTelemetryDisabled(true)
                .build();
        return GraphDatabase.driver(boltUri(ports), login, config);
    }

    private static URI boltUri(Ports ports) {
        return URI.create("bolt://" + Ports.HOST + ":" + ports.bolt());
    }

    private static void attempt(String what, Step step) {
        try {
            step.run();
        } catch (IOException e) {
            throw new ServerException("Cannot " + what, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ServerException("Cannot " + what, e);
        }
    }
}
