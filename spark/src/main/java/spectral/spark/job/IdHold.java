package spectral.spark.job;

import java.time.Duration;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.graph.InputException;

/** An idle transaction on the server that takes the writes. While it is open, Neo4j gives no deleted node's id to a new node. */
final class IdHold implements AutoCloseable {
    private static final String TOUCH = "MATCH (n) RETURN 1 LIMIT 1";

    private final Driver driver;
    private final Transaction transaction;

    IdHold(Neo4jAddress address) {
        driver = address.connect();
        try {
            transaction = address.open(driver, AccessMode.WRITE)
                    .beginTransaction(TransactionConfig.builder()
                            .withTimeout(Duration.ZERO)
                            .build());
            transaction.run(TOUCH).consume();
        } catch (RuntimeException failure) {
            driver.close();
            throw failure;
        }
    }

    void requireUnbroken() {
        try {
            transaction.run(TOUCH).consume();
        } catch (Neo4jException lost) {
            throw new InputException(
                    "The transaction that kept the nodes' ids from being reused has ended (" + lost.getMessage()
                            + "), so the result was not written. Run the job again, with --key-property if that transaction cannot stay open.");
        }
    }

    @Override
    public void close() {
        driver.close();
    }
}
