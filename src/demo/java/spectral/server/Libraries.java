package spectral.server;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Has Maven resolve a pom of {@code src/demo/servers} to jars, and remembers the answer until the pom changes. */
final class Libraries {
    private static final String GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath";

    private Libraries() {}

    static List<Path> of(String pomName) throws IOException, InterruptedException {
        Path pom = Project.root().resolve("src/demo/servers").resolve(pomName);
        Path folder = Files.createDirectories(Project.target().resolve("server-libraries"));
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
