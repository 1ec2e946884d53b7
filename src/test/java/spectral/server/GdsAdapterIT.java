package spectral.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class GdsAdapterIT {
    @Test
    void theJarNamesGdsTypesOnlyInResourcesThatNeedNoShading() throws IOException {
        List<String> namingGds = new ArrayList<>();
        try (ZipFile jar = new ZipFile(Project.jar().toFile())) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                try (InputStream in = jar.getInputStream(entry)) {
                    String content = new String(in.readAllBytes(), ISO_8859_1);
                    if (content.contains("org/neo4j/gds/api")) {
                        namingGds.add(entry.getName());
                        // The last two are not the same types in every GDS.
                        assertThat(content).doesNotContain("it/unimi", "Aggregation", "AdjacencyCompressor");
                    }
                }
            }
        }
        assertThat(namingGds).isNotEmpty().allMatch(name -> name.matches("spectral/neo4j/gds/adapter/.*\\.bytecode"));
    }
}
