package spectral.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import spectral.testing.PublicApi;

class ReleasedClassesIT {

    @Test
    void theJobsJarKeepsEveryReleasedTypeAndMember() throws Exception {

        Path jar = Path.of(System.getProperty("spectral.job"));
        PublicApi built = PublicApi.ofJar(jar);
        built.only("spark\\..*").write(jar.resolveSibling("spark-classes.txt"));

        for (String name : List.of("classes.txt", "spark-classes.txt")) {
            for (Path listing : PublicApi.released(name)) {
                PublicApi released = PublicApi.read(listing).only("(?!neo4j\\.).*");
                assertThat(released.facts()).isNotEmpty();
                assertThat(released.breaksIn(built)).isEmpty();
            }
        }
        assertThat(built.unmarkedTypes("classes.txt", "spark-classes.txt")).isEmpty();
    }
}
