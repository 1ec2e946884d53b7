package spectral.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.apache.spark.sql.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spectral.testing.Graphs;
import spectral.testing.InertiaJudge;
import spectral.testing.TestGraph;

class ManualTest {
    @Test
    void theJavaExampleCompilesAndGivesASparsifier(@TempDir Path folder) throws Exception {
        String page = Files.readString(Path.of("../docs/spark.md"));
        Path source = Files.writeString(
                folder.resolve("Example.java"), page.split("```java")[1].split("```")[0]);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        TestGraph graph = Graphs.complete(100);
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            Dataset<?> edges = (Dataset<?>) loader.loadClass("Example")
                    .getMethod("sparsify", Dataset.class, long.class)
                    .invoke(null, LocalSpark.frame(graph, 2), 1L);
            TestGraph kept = LocalSpark.graph(100, edges.toDF());
            assertThat(kept.size()).isLessThan(graph.size() / 2);
            assertThat(new InertiaJudge(graph).isWithin(kept, 0.5)).isTrue();
        }
    }
}
