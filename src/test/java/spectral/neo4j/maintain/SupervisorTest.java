package spectral.neo4j.maintain;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.testing.Queries.map;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.neo4j.logging.Log;

class SupervisorTest {
    @Test
    void anErrorWhileItHandlesAFailureDoesNotEndIt() {
        AtomicInteger warnings = new AtomicInteger();
        Log broken = (Log) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Log.class}, (self, method, arguments) -> {
                    warnings.incrementAndGet();
                    throw new OutOfMemoryError("in the log");
                });
        SimulatedHost host = new SimulatedHost(new Random(1), 100, broken);
        host.begin().set(0, new SimulatedHost.Stored(0, 1, 1));
        host.meanwhile = () -> {
            if (warnings.get() == 0) {
                throw new IllegalStateException("in the store");
            }
        };
        MaintainedGraph graph = host.define(map("relationshipTypes", "G", "sparsify", false, "logProgress", false));
        Supervisor worker = graph.workers().get(0);
        graph.begin(null);
        worker.establish();
        worker.startThread();
        try {
            assertThat(worker.ask(Requests.Kind.CURRENT))
                    .failsWithin(Duration.ofSeconds(30))
                    .withThrowableThat()
                    .withMessageContaining("in the store");
            assertThat(worker.ask(Requests.Kind.REBUILD)).succeedsWithin(Duration.ofSeconds(30));
            assertThat(graph.row(null).relationshipCount()).isOne();
        } finally {
            graph.close();
        }
        assertThat(host.budget.heldBytes()).isZero();
    }
}
