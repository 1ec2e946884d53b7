package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import spectral.testing.PublicApi;

class ReleasedClassesIT {
    @Test
    void bothJarsKeepEveryReleasedTypeAndMember() throws Exception {
        PublicApi plugin = PublicApi.ofJar(Project.jar());
        PublicApi core = PublicApi.ofJar(CoreJarIT.CORE);
        plugin.write(Project.target().resolve("classes.txt"));

        assertThat(PublicApi.released("classes.txt")).isNotEmpty().allSatisfy(listing -> {
            PublicApi released = PublicApi.read(listing);
            assertThat(released.facts()).isNotEmpty();
            assertThat(released.breaksIn(plugin)).isEmpty();
            // The plugin's signatures name fastutil by its shaded name, which the core jar does not use.
            assertThat(released.only("(?!neo4j\\.).*").breaksIn(core))
                    .allMatch(lost -> lost.contains("shaded.fastutil"));
        });
    }

    @Test
    void everyNewPublicTypeIsForUsersOrInternal() throws Exception {
        assertThat(PublicApi.ofJar(Project.jar()).unmarkedTypes("classes.txt")).isEmpty();
    }
}
