package spectral.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import spectral.server.Project;
import spectral.testing.PublicApi;

class ReleasedClassesIT {
    private static final String CORE = "(memory|graph|linalg|spanning|resistance|sparsify|sketch)\\..*";

    @Test
    void theJobsJarKeepsEveryReleasedTypeAndMember() throws Exception {
        Path listings = Project.root().resolve("src/test/resources/released");
        Path jar = Path.of(System.getProperty("spectral.job"));
        PublicApi built = PublicApi.ofJar(jar);
        built.only("spark\\..*").write(jar.resolveSibling("spark-classes.txt"));

        for (PublicApi released : List.of(
                PublicApi.read(listings.resolve("classes.txt")).only(CORE),
                PublicApi.read(listings.resolve("spark-classes.txt")))) {
            assertThat(released.facts()).isNotEmpty();
            assertThat(released.breaksIn(built)).isEmpty();
        }
    }
}
