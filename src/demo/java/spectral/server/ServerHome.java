package spectral.server;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A server's folder under {@code target/servers}, held by one run at a time, and the Java commands that use it. */
final class ServerHome implements AutoCloseable {
    /** The flags of a stock {@code neo4j.conf} that bear on behaviour or speed. The Vector API is not among them. */
    private static final List<String> STOCK_FLAGS = List.of(
            "-XX:+UseG1GC",
            "-XX:-OmitStackTraceInFastThrow",
            "-XX:+AlwaysPreTouch",
            "-XX:+UnlockExperimentalVMOptions",
            "-XX:+TrustFinalNonStaticFields",
            "-XX:+DisableExplicitGC",
            "-Djdk.nio.maxCachedBufferSize=1024",
            "-Dio.netty.tryReflectionSetAccessible=true",
            "-Dlog4j2.disable.jmx=true",
            "-Dfile.encoding=UTF-8",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "--add-opens=java.base/java.io=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED");

    private final Path folder;
    private final FileChannel lock;

    private ServerHome(Path folder, FileChannel lock) {
        this.folder = folder;
        this.lock = lock;
    }

    static ServerHome claim(String name) throws IOException {
        Path servers = Files.createDirectories(Project.target().resolve("servers"));
        FileChannel lock = FileChannel.open(servers.resolve(name + ".lock"), CREATE, WRITE);
        if (lock.tryLock() == null) {
            lock.close();
            throw new ServerException("Another run is using " + servers.resolve(name) + ". Stop it first.");
        }
        return new ServerHome(servers.resolve(name), lock);
    }

    Path folder() {
        return folder;
    }

    void erase() throws IOException {
        delete(folder);
    }

    /** Writes {@code plugins/} and {@code conf/} afresh, and leaves the data alone. */
    void install(ServerSpec spec, Ports ports) throws IOException, InterruptedException {
        delete(folder.resolve("plugins"));
        for (String name : List.of("plugins", "conf", "logs", "import")) {
            Files.createDirectories(folder.resolve(name));
        }
        List<Path> plugins = new ArrayList<>(spec.plugins());
        if (spec.gds()) {
            plugins.addAll(gdsJars(spec.distribution()));
        }
        for (Path jar : plugins) {
            Files.copy(jar, folder.resolve("plugins").resolve(jar.getFileName()));
        }
        Files.write(folder.resolve("conf/neo4j.conf"), configuration(spec, ports));
    }

    /** Another version of one of the server's own libraries would hide it, and so is left out. */
    static List<Path> gdsJars(Distribution distribution) throws IOException, InterruptedException {
        List<Path> artifacts = Libraries.of(distribution.serverPom()).stream()
                .map(ServerHome::artifactFolder)
                .toList();
        return Libraries.of(distribution.gdsPom()).stream()
                .filter(jar -> !artifacts.contains(artifactFolder(jar)))
                .toList();
    }

    /** A JVM with the server's flags and class path. */
    ProcessBuilder java(ServerSpec spec, String mainClass, List<String> arguments)
            throws IOException, InterruptedException {
        List<String> classPath = new ArrayList<>();
        try (Stream<Path> plugins = Files.list(folder.resolve("plugins"))) {
            plugins.sorted().forEach(jar -> classPath.add(jar.toString()));
        }
        classPath.add(folder.resolve("conf").toString());
        Libraries.of(spec.distribution().serverPom()).forEach(jar -> classPath.add(jar.toString()));
        // The class path is longer than a Windows command line, so it goes in a file.
        Path argumentFile = folder.resolve("conf/classpath.args");
        String quoted =
                String.join(File.pathSeparator, classPath).replace("\\", "\\\\").replace("\"", "\\\"");
        Files.writeString(
                argumentFile, "-cp \"" + quoted + "\"\n", Charset.forName(System.getProperty("native.encoding")));

        List<String> command = new ArrayList<>();
        command.add(spec.distribution().javaHome().resolve("bin/java").toString());
        command.addAll(STOCK_FLAGS);
        command.addAll(spec.jvmFlags());
        command.addAll(List.of("@" + argumentFile, mainClass));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().put("NEO4J_HOME", folder.toString());
        builder.environment().put("NEO4J_CONF", folder.resolve("conf").toString());
        return builder;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private static List<String> configuration(ServerSpec spec, Ports ports) {
        Map<String, String> settings = new TreeMap<>(spec.distribution().settings());
        settings.put("server.default_listen_address", Ports.HOST);
        settings.put("server.default_advertised_address", Ports.HOST);
        settings.put("server.bolt.listen_address", ":" + ports.bolt());
        settings.put("server.bolt.advertised_address", ":" + ports.bolt());
        settings.put("server.bolt.enabled", "true");
        settings.put("server.http.listen_address", ":" + ports.http());
        settings.put("server.http.advertised_address", ":" + ports.http());
        settings.put("server.http.enabled", "true");
        settings.put("server.directories.import", "import");
        settings.put("dbms.security.auth_enabled", "false");
        settings.putAll(spec.settings());
        return settings.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue().replace("\\", "\\\\"))
                .toList();
    }

    /** A Maven repository keeps a jar in {@code group/artifact/version}. */
    private static Path artifactFolder(Path jar) {
        return jar.resolve("../..").normalize();
    }

    private static void delete(Path tree) throws IOException {
        if (Files.exists(tree)) {
            try (Stream<Path> paths = Files.walk(tree)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }
}
