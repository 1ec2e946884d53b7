package spectral;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    // The manual's table of packages gives the order, so it cannot go wrong unnoticed.
    private static final String[] LAYERS = packagesInTheManual();

    private static final JavaClasses PLUGIN = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_JARS)
            .importPackages("spectral");

    @Test
    void everyClassIsInALayer() {
        classes().should().resideInAnyPackage(LAYERS).check(PLUGIN);
    }

    @Test
    void aLayerUsesOnlyThoseBeforeIt() {
        for (int layer = 1; layer < LAYERS.length; layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(List.of(LAYERS).subList(0, layer).toArray(String[]::new))
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(LAYERS[layer])
                    .check(PLUGIN);
        }
    }

    @Test
    void noPackagesImportEachOther() {
        slices().matching("spectral.(**)").should().beFreeOfCycles().check(PLUGIN);
    }

    @Test
    void onlyTheNeo4jPackagesKnowNeo4j() {
        onlyInside("spectral.neo4j..", "org.neo4j..");
        onlyInside("spectral.neo4j.gds..", "org.neo4j.gds..");
    }

    @Test
    void onlyTheMemoryPackageTouchesRawMemory() {
        onlyInside("spectral.memory..", "sun.misc..");
    }

    private static String[] packagesInTheManual() {
        try {
            String page = Files.readString(Path.of("docs/development.md"));
            return Pattern.compile("^\\| `([a-z4.]+)` \\|", Pattern.MULTILINE)
                    .matcher(page.substring(page.indexOf("## Packages"), page.indexOf("## Tests")))
                    .results()
                    .map(name -> "spectral." + name.group(1) + "..")
                    .toArray(String[]::new);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void onlyInside(String users, String used) {
        noClasses()
                .that()
                .resideOutsideOfPackage(users)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(used)
                .check(PLUGIN);
    }

    @Test
    void noAnalysisUsesTheSamplersOfALiveGraph() {
        noClasses()
                .that()
                .resideInAnyPackage("spectral.analysis..", "spectral.community..", "spectral.ranking..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("spectral.live..")
                .check(PLUGIN);
    }
}
