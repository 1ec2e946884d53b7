package spectral.neo4j.maintain;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.testing.Queries.map;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.logging.NullLog;
import spectral.live.SamplingEffort;
import spectral.neo4j.maintain.SimulatedHost.Stored;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

@Timeout(240)
class MonitorTest {
    /** The test's own thread plays the worker, so that it knows the graph and the sparsifier at the measured moment. */
    @Test
    void anEpsilonThatWasMeasuredWhileCommitsLandedIsThatOfItsMoment() {
        TestGraph stored = Graphs.random(90, 1, 1, 1);
        Random random = new Random(1);
        SimulatedHost host = new SimulatedHost(random, 1 << 20, NullLog.getInstance());
        SimulatedHost.Commit first = host.begin();
        stored.edges()
                .forEach(edge ->
                        first.set(host.relationships.size(), new Stored(edge.source(), edge.target(), edge.weight())));
        MaintainedGraph graph = host.define(map("relationshipTypes", "G", "randomSeed", 1, "epsilon", 0.6));
        graph.corrections().resumeAt(SamplingEffort.RESERVE);
        graph.begin(null);
        Supervisor worker = graph.workers().get(0);
        Jobs.run(job -> {
            try (SparsifierLoop loop = new SparsifierLoop(graph, worker, job, job);
                    Monitor monitor = new Monitor(job, graph, worker, loop)) {
                loop.input().load(job, null);
                loop.show(false);
                TestGraph shown = new TestGraph(90);
                NodeNumbers nodes = loop.input().nodes();
                loop.sample()
                        .forEachEdge(
                                0,
                                loop.sample().numberLimit(),
                                (source, target, weight) ->
                                        shown.add((int) nodes.id(source), (int) nodes.id(target), weight));
                double exact = DenseJudge.measure(stored, shown).epsilon();
                // Commits land in the middle of the measurement's own scan, which runs on another thread.
                host.meanwhile = () -> {
                    if (Thread.currentThread().getName().equals("spectral-measure") && random.nextInt(5) == 0) {
                        int source = random.nextInt(90);
                        host.begin()
                                .set(
                                        random.nextInt(5000),
                                        random.nextInt(3) == 0
                                                ? null
                                                : new Stored(
                                                        source,
                                                        (source + 1 + random.nextInt(89)) % 90,
                                                        10 * random.nextDouble()));
                    }
                };
                monitor.beginIfDue();
                while (!monitor.hasWork()) {
                    monitor.serve();
                    loop.input().absorb(false);
                    loop.show(false);
                }
                monitor.review();
                assertThat(graph.status().now().updates()).isGreaterThan(400);
                assertThat(graph.row(null).epsilon()).isBetween(exact, exact + 0.02);
            }
        });
    }
}
