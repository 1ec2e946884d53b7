package spectral;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String[] LAYERS = List.of(
                    "memory",
                    "graph",
                    "linalg",
                    "spanning",
                    "resistance",
                    "certificate",
                    "sparsify",
                    "cooccurrence",
                    "sketch",
                    "bundle",
                    "live",
                    "analysis",
                    "neo4j")
            .stream()
            .map(layer -> "spectral." + layer + "..")
            .toArray(String[]::new);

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
                    // A released class that has to stay where it is, and forwards.
                    .and()
                    .haveNameNotMatching("spectral.linalg.Lanczos.*")
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(LAYERS[layer])
                    .check(PLUGIN);
        }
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

    @Test
    void theNeo4jPackagesHaveNoCycle() {
        slices().matching("spectral.neo4j.(*)..").should().beFreeOfCycles().check(PLUGIN);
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
}
