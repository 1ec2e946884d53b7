package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import spectral.cooccurrence.Similarity;
import spectral.graph.Aggregation;
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.Projection;
import spectral.neo4j.store.StoreReader;
import spectral.testing.Graphs;
import spectral.testing.Jobs;

@SuppressWarnings("deprecation")
class ReleasedProjectionTest {
    @Test
    void eachKindIsReadAsItWas() {
        TestDatabase db = TestDatabase.emptied();
        db.store(Graphs.star(4));
        try (InternalTransaction transaction =
                (InternalTransaction) db.embedded().beginTx()) {
            List<GraphTokens> sources = List.of(GraphTokens.resolve(
                    transaction.kernelTransaction().tokenRead(),
                    new GraphConfig(List.of("G"), List.of(), null, null, Aggregation.SUM, null)));
            Jobs.call(job -> {
                StoreReader reader = new StoreReader(job, transaction, nodes -> {});
                Projection plain = reader.read(sources, Aggregation.SUM).get(0);
                Projection signed = reader.read(sources, Aggregation.SUM, true).get(0);
                Projection pairs = reader.readCooccurrence(
                                sources,
                                Aggregation.SUM,
                                new CooccurrenceConfig(CooccurrenceConfig.End.TARGET, Similarity.COUNT))
                        .get(0);
                assertThat(List.of(plain, signed, pairs))
                        .extracting(read -> List.of(
                                read.nodeIds().length,
                                (int) read.edgeCount(),
                                (int) read.graph().edgeCount(),
                                read.plain().nodeCount()))
                        .containsExactly(List.of(5, 4, 4, 5), List.of(5, 4, 4, 10), List.of(4, 6, 3, 5));
                return null;
            });
        }
    }
}
