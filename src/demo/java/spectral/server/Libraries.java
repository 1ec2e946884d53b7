package spectral.server;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Has Maven resolve a pom of {@code src/demo/servers} to jars, and remembers the answer until the pom changes. */
final class Libraries {
    private static final String GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath";

    private Libraries() {}

    /** Tests in other processes may ask at the same time. */
    static synchronized List<Path> of(String pomName) throws IOException, InterruptedException {
        Path folder = Files.createDirectories(Project.target().resolve("server-libraries"));
        try (FileChannel turn = FileChannel.open(folder.resolve("lock"), CREATE, WRITE)) {
            turn.lock();
            return resolve(pomName, folder);
        }
    }

    private static List<Path> resolve(String pomName, Path folder) throws IOException, InterruptedException {
        Path pom = Project.root().resolve("src/demo/servers").resolve(pomName);
        Path list = folder.resolve(pomName + ".classpath");
        if (!isCurrent(list, pom)) {
            Files.deleteIfExists(list);
            List<String> command = new ArrayList<>(List.of(Project.maven().toString(), "--batch-mode", "--file"));
            command.addAll(List.of(pom.toString(), GOAL, "-DincludeScope=runtime", "-DoutputEncoding=UTF-8"));
            command.add("-Dmdep.outputFile=" + list);
            String repository = System.getProperty("maven.repo.local");
            if (repository != null) {
                command.add("-Dmaven.repo.local=" + repository);
            }
            ChildProcess.start("Maven", new ProcessBuilder(command), folder.resolve(pomName + ".log"))
                    .awaitSuccess();
        }
        return read(list);
    }

    private static boolean isCurrent(Path list, Path pom) throws IOException {
        return Files.exists(list)
                && Files.getLastModifiedTime(list).compareTo(Files.getLastModifiedTime(pom)) > 0
                && read(list).stream().allMatch(Files::isRegularFile);
    }

    private static List<Path> read(Path list) throws IOException {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(Files.readString(list).strip())
                .map(Path::of)
                .toList();
    }
}
