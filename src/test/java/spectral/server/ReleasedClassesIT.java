package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import spectral.testing.PublicApi;

class ReleasedClassesIT {
    @Test
    void thePluginKeepsEveryReleasedTypeAndMember() throws Exception {
        PublicApi released = PublicApi.read(Path.of("src/test/resources/released/classes.txt"));
        PublicApi built = PublicApi.ofJar(Project.jar());
        built.write(Project.target().resolve("classes.txt"));

        assertThat(released.facts()).isNotEmpty();
        assertThat(released.breaksIn(built)).isEmpty();
    }
}
