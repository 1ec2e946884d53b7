package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.neo4j.procedures.MutateProcedures;

/** What is said about GDS where it is not installed. */
class WithoutGdsTest {
    private static TestDatabase db;

    @BeforeAll
    static void start() {
        db = new TestDatabase(1L << 26, builder -> builder.withProcedure(MutateProcedures.class));
    }

    @AfterAll
    static void stop() {
        db.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sparsify.stream", "sparsify.estimate", "sparsify.mutate", "embedding.mutate"})
    void aGraphNameNeedsGds(String procedure) {
        assertThat(db.error(procedure, map("graphName", "g"))).contains("Graph Data Science", "not installed");
        assertThat(db.offHeapBytes()).isZero();
    }

    @Test
    void mutateNeedsAGraphName() {
        assertThat(db.error("sparsify.mutate", config("mutateRelationshipType", "H")))
                .contains("`graphName` is required", "Graph Data Science");
    }

    @Test
    void thereIsOneSourceAtATime() {
        assertThat(db.error("sparsify.stats", map("graphName", "g", "maintained", "m")))
                .contains("only one");
    }
}
