package spectral.spark.job;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.launcher.JavaModuleOptions;
import org.apache.spark.serializer.JavaSerializer;
import spectral.server.ChildProcess;

/** Starts Spark's own programs on loopback, from the jars that the build has laid out as a Spark home. */
final class SparkHome {
    private static final Path HOME = Path.of(System.getProperty("spectral.sparkHome"));

    private SparkHome() {}

    static ChildProcess start(String name, Map<String, String> environment, String mainClass, String... arguments)
            throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1"));
        command.addAll(List.of(JavaModuleOptions.defaultModuleOptions().split(" ")));
        command.addAll(
                List.of("-cp", HOME.resolve("jars") + File.separator + "*", "org.apache.spark.deploy." + mainClass));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).directory(HOME.toFile());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        HOME.toString(),
                        "SPARK_SCALA_VERSION",
                        "2.12",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME",
                        "127.0.0.1",
                        "JAVA_HOME",
                        System.getProperty("java.home")));
        builder.environment().putAll(environment);
        return ChildProcess.start(name, builder, HOME.resolve(name + ".log"));
    }

    /** The built jar, through {@code spark-submit}'s own class. */
    static ChildProcess submit(String master, Map<String, String> environment, String... arguments) throws IOException {
        return submit(master, JavaSerializer.class, environment, arguments);
    }

    static ChildProcess submit(String master, Class<?> serializer, Map<String, String> environment, String... arguments)
            throws IOException {
        Stream<String> submit = Stream.of(
                "--master",
                master,
                "--conf",
                "spark.ui.enabled=false",
                "--conf",
                "spark.executor.memory=600m",
                "--conf",
                "spark.serializer=" + serializer.getName(),
                System.getProperty("spectral.job"));
        return start(
                "submit",
                environment,
                "SparkSubmit",
                Stream.concat(submit, Stream.of(arguments)).toArray(String[]::new));
    }
}
