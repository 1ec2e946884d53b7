package spectral.neo4j.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.neo4j.configuration.GraphDatabaseInternalSettings;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.harness.Neo4j;
import org.neo4j.harness.Neo4jBuilders;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import spectral.testing.Jobs;

class RelationshipScanTest {
    @Test
    void onlyAStoreOfRecordsHasItsRelationshipsLookedUpAgain() {
        try (Neo4j neo4j = Neo4jBuilders.newInProcessBuilder()
                .withDisabledServer()
                .withConfig(GraphDatabaseSettings.udc_enabled, false)
                .withConfig(GraphDatabaseInternalSettings.netty_server_shutdown_quiet_period, 0)
                .build()) {
            GraphDatabaseService db = neo4j.defaultDatabaseService();
            db.executeTransactionally("UNWIND range(1, 100) AS i CREATE ()-[:G {i: i}]->()");
            // The ids that are left all lie above the count, as sparse ones do.
            db.executeTransactionally("MATCH ()-[r]->() WHERE r.i <= 60 DELETE r");
            try (Transaction transaction = db.beginTx()) {
                KernelTransaction kernel = ((InternalTransaction) transaction).kernelTransaction();
                assertThat(RelationshipScan.hasRecordFormat(kernel)).isTrue();
                for (boolean idsArePlaces : new boolean[] {true, false}) {
                    List<Boolean> lookedUp = new ArrayList<>();
                    Jobs.run(job -> new RelationshipScan(
                                    job, kernel, new int[] {kernel.tokenRead().relationshipType("G")}, idsArePlaces)
                            .run(List.of((cursors, found) -> lookedUp.add(found == cursors.relationship()))));
                    assertThat(lookedUp).hasSize(40).containsOnly(idsArePlaces);
                }
            }
        }
    }
}
