package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spectral.neo4j.TestDatabase.config;

import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.driver.Record;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import spectral.graph.Aggregation;
import spectral.graph.InputException;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.config.GraphSelection;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.StoreReader;
import spectral.neo4j.store.StreamedGraph;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

/** A stored graph that the default method cannot hold. */
@Tag("long")
class StreamingProceduresTest {
    private static final TestGraph GRAPH = Graphs.random(550, 1, 1, 1);
    private static TestDatabase db;

    @BeforeAll
    static void start() {
        db = new TestDatabase(7 << 19);
        db.store(GRAPH);
    }

    @AfterAll
    static void stop() {
        db.close();
    }

    @Test
    void theRefusalPointsToStreamingWhichFits() {
        assertThat(db.error("sparsify.stats", config())).contains("method: 'streaming'");
        assertThat(db.error("sparsify.stats", config("sudo", true))).contains("method: 'streaming'");

        Record row = db.call("sparsify.stats", config("method", "streaming", "randomSeed", 1, "concurrency", 1));
        TestGraph kept = db.stream(550, config("method", "streaming", "randomSeed", 1, "concurrency", 2));

        assertThat(row.asMap())
                .containsEntry("epsilon", null)
                .containsEntry("edgeCount", (long) GRAPH.size())
                .containsEntry("keptCount", (long) kept.size());
        assertThat(DenseJudge.measure(GRAPH, kept).epsilon()).isLessThan(0.5);
        Record estimate = db.call("sparsify.estimate", config("method", "streaming"));
        assertThat(row.get("offHeapBytes").asLong())
                .isBetween(
                        estimate.get("bytesMin").asLong(),
                        estimate.get("offHeapBytes").asLong());
        assertThat(db.offHeapBytes()).isZero();
    }

    @Test
    void aCertificateFitsToo() {
        Record row = db.call("sparsify.stats", config("method", "streaming", "certify", true, "randomSeed", 1));

        assertThat(row.get("epsilon").asDouble()).isBetween(0.4, 0.5);
    }

    @Test
    void aGraphThatChangesBetweenPassesIsAnError() {
        db.run("CREATE ()-[:OTHER {w: 1}]->()");
        for (String change : List.of("MATCH ()-[r:OTHER]->() SET r.w = 2", "CREATE ()-[:OTHER {w: 1}]->()")) {
            try (Transaction transaction = db.embedded().beginTx()) {
                InternalTransaction internal = (InternalTransaction) transaction;
                GraphTokens source = GraphTokens.resolve(
                        internal.kernelTransaction().tokenRead(),
                        GraphConfig.read(
                                new ConfigReader(config("relationshipTypes", "OTHER"), List.of(GraphConfig.KEYS)),
                                GraphNeeds.NOTHING));
                Jobs.call(job -> {
                    StreamedGraph stream = new StreamedGraph(
                            new StoreReader(job, internal, nodes -> {}),
                            source,
                            GraphConfig.stored(GraphSelection.of(List.of("G"), "w"), Aggregation.SUM, null, false));
                    stream.forEachEdge(job, (from, to, weight) -> {});
                    stream.forEachEdge(job, (from, to, weight) -> {});
                    db.run(change);
                    return assertThatThrownBy(() -> stream.forEachEdge(job, (from, to, weight) -> {}))
                            .isInstanceOf(InputException.class)
                            .hasMessageContainingAll("changed", "certify: false");
                });
            }
        }
    }
}
