package spectral.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PluginJarIT {
    private static final Map<String, String> FILES = new TreeMap<>();

    @BeforeAll
    static void readJar() throws IOException {
        try (ZipFile jar = new ZipFile(Project.jar().toFile())) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                if (!entry.isDirectory()) {
                    try (InputStream in = jar.getInputStream(entry)) {
                        FILES.put(entry.getName(), new String(in.readAllBytes(), ISO_8859_1));
                    }
                }
            }
        }
    }

    @Test
    void holdsNothingOfNeo4jGdsOrOtherLibraries() {
        assertThat(FILES.keySet())
                .filteredOn(name -> name.endsWith(".class") || name.endsWith(".jar"))
                .isNotEmpty()
                .allMatch(name -> name.startsWith("spectral/"));
        assertThat(FILES.keySet()).noneMatch(name -> name.matches("(META-INF/maven/)?(org|com)[./]neo4j.*"));
    }

    @Test
    void holdsNothingOfTheDemoOrTheBenchmarks() {
        assertThat(FILES.keySet()).noneMatch(name -> name.matches("spectral/(demo|server|bench)/.*"));
    }

    @Test
    void refersToFastutilOnlyByItsNewName() {
        // Shading leaves the old name in the signatures ("Lit/unimi/...") that serializable lambdas compare as text.
        Pattern oldName = Pattern.compile("(?<!L)it/unimi/dsi");

        assertThat(FILES.keySet())
                .filteredOn(name -> name.endsWith(".class")
                        && oldName.matcher(FILES.get(name)).find())
                .isEmpty();
    }

    @Test
    void holdsOnlyThePartOfFastutilInUse() {
        assertThat(FILES.keySet())
                .filteredOn(name -> name.startsWith("spectral/shaded/fastutil/"))
                .hasSizeBetween(1, 1500)
                .noneMatch(name -> name.contains("RBTreeMap"));
    }
}
