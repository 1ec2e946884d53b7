package spectral.spark.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.serializer.KryoSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import spectral.server.ChildProcess;
import spectral.spark.LocalSpark;
import spectral.testing.Graphs;
import spectral.testing.InertiaJudge;
import spectral.testing.TestGraph;

/** A standalone master with two workers, of which one is killed while it holds edges. The other then runs Kryo. */
@Timeout(600)
class ClusterIT {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    @TempDir
    Path folder;

    @Test
    void theJobOutlivesAWorker() throws IOException, InterruptedException {
        TestGraph graph = Graphs.cliqueChain(300, 1, 1, 2, 40);
        String input = folder.resolve("in").toString();
        String output = folder.resolve("out").toString();
        LocalSpark.frame(graph, 6).write().parquet(input);
        List<ChildProcess> started = new ArrayList<>();
        try {
            started.add(SparkHome.start(
                    "master", Map.of(), "master.Master", "--host", "127.0.0.1", "--port", "0", "--webui-port", "0"));
            started.get(0).awaitOutput("New state: ALIVE", PATIENCE);
            String master = Pattern.compile("spark://127.0.0.1:\\d+")
                    .matcher(started.get(0).output())
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group();
            for (String name : List.of("worker-1", "worker-2")) {
                started.add(SparkHome.start(
                        name,
                        Map.of(),
                        "worker.Worker",
                        "--host",
                        "127.0.0.1",
                        "--webui-port",
                        "0",
                        "--cores",
                        "1",
                        "--memory",
                        "1g",
                        "--work-dir",
                        folder.resolve(name).toString(),
                        master));
            }
            for (ChildProcess worker : started.subList(1, 3)) {
                worker.awaitOutput("Successfully registered", PATIENCE);
            }

            ChildProcess job =
                    SparkHome.submit(master, Map.of(), "--parquet", input, "--output", output, "--seed", "1");
            started.add(job);
            job.awaitOutput("Job 6 finished", PATIENCE);
            started.get(1).kill();
            job.awaitSuccess();

            assertThat(job.output()).containsSubsequence("Lost executor", "Starting job: treeReduce", "keptCount=");
            TestGraph kept =
                    LocalSpark.graph(graph.nodeCount(), LocalSpark.SPARK.read().parquet(output));
            assertThat(new InertiaJudge(graph).isWithin(kept, 0.5)).isTrue();
            assertThat(kept.size()).isLessThanOrEqualTo(16 * graph.nodeCount());
            assertKryoGivesWhatJavasSerializerDoes(master);
        } finally {
            for (ChildProcess process : started) {
                process.kill();
            }
        }
    }

    /** On a cluster, since in local mode a broadcast is never read back. */
    private void assertKryoGivesWhatJavasSerializerDoes(String master) throws IOException, InterruptedException {
        String input = folder.resolve("log").toString();
        LocalSpark.frame(Graphs.random(220, 1, 1, 1), 1)
                .selectExpr("*", "source * 1000 + target AS id", "'insert' AS op")
                .write()
                .parquet(input);
        for (List<String> kind : List.of(List.<String>of(), List.of("--changes"))) {
            String kryo = folder.resolve("kryo" + kind.size()).toString();
            String plain = folder.resolve("plain" + kind.size()).toString();
            Function<String, String[]> arguments = output -> Stream.concat(
                            Stream.of("--parquet", input, "--output", output, "--seed", "1"), kind.stream())
                    .toArray(String[]::new);
            SparkHome.submit(master, KryoSerializer.class, Map.of(), arguments.apply(kryo))
                    .awaitSuccess();
            SparsifyJob.run(LocalSpark.SPARK, new Arguments(arguments.apply(plain)));
            assertThat(LocalSpark.SPARK.read().parquet(kryo).collectAsList())
                    .isNotEmpty()
                    .isEqualTo(LocalSpark.SPARK.read().parquet(plain).collectAsList());
        }
    }
}
