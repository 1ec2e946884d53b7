package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.SimpleRemapper;
import spectral.testing.Graphs;

/** Runs against a copy of GDS in which some types have other names: those that newer releases have moved, and one that none has. */
@Tag("trial")
class MovedGdsIT {
    private static final Map<String, String> MOVED = Map.of(
            "org/neo4j/gds/api/IdMap", "org/neo4j/gds/api/nodes/IdMap",
            "org/neo4j/gds/api/PartialIdMap", "org/neo4j/gds/api/nodes/PartialIdMap",
            "org/neo4j/gds/api/properties/nodes/DoubleNodePropertyValues", "org/neo4j/gds/api/properties/nodes/Floats");

    @Test
    void theMovedIdMapServesAndAnyOtherMismatchNamesTheVersions(@TempDir Path folder) throws Exception {
        List<Path> plugins = new ArrayList<>(List.of(Project.jar()));
        for (Path jar : ServerHome.gdsJars(Distribution.chosenForGds())) {
            plugins.add(jar.toString().replace('\\', '/').contains("/org/neo4j/gds/") ? renamed(jar, folder) : jar);
        }
        ServerSpec gds = TestServer.small().withGds();
        try (TestServer db = new TestServer(
                "moved-gds", new ServerSpec(gds.distribution(), plugins, false, gds.settings(), gds.jvmFlags()))) {
            db.store(Graphs.complete(20));
            db.run("CALL gds.graph.project('g', ['N'], 'G')");

            assertThat(db.run("CALL spectral.communities.stream({graphName: 'g', nodeLabels: 'N'})"))
                    .hasSize(20);
            assertThat(
                            db.number(
                                    "CALL spectral.sparsify.mutate({graphName: 'g', mutateRelationshipType: 'H'}) YIELD keptCount RETURN keptCount"))
                    .isPositive();
            assertThat(db.errorOf("CALL spectral.closeness.mutate({graphName: 'g', mutateProperty: 'c'})"))
                    .containsPattern("Spectral \\d.* does not fit .*core-2\\.\\d+.*2\\.13.*2\\.26");
        }
    }

    private static Path renamed(Path jar, Path folder) throws IOException {
        Path copy = folder.resolve(jar.getFileName());
        try (ZipFile in = new ZipFile(jar.toFile());
                ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(copy))) {
            for (ZipEntry entry : Collections.list(in.entries())) {
                byte[] bytes = in.getInputStream(entry).readAllBytes();
                String name = entry.getName();
                if (name.endsWith(".class")) {
                    ClassWriter writer = new ClassWriter(0);
                    new ClassReader(bytes).accept(new ClassRemapper(writer, new SimpleRemapper(MOVED)), 0);
                    bytes = writer.toByteArray();
                    name = new ClassReader(bytes).getClassName() + ".class";
                }
                out.putNextEntry(new ZipEntry(name));
                out.write(bytes);
            }
        }
        return copy;
    }
}
