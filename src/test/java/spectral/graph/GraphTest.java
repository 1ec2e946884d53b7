package spectral.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

class GraphTest {
    @Property(tries = 30, seed = "1")
    void buildingMergesRepeatsAsAMapDoes(@ForAll long seed, @ForAll Aggregation aggregation) {
        Random random = new Random(seed);
        TestGraph input = new TestGraph(40);
        Map<Long, Double> twin = new TreeMap<>();
        // With few edges, some rows have no repeat.
        for (int i = random.nextBoolean() ? 3000 : 200; i > 0; i--) {
            input.add(random.nextInt(40), random.nextInt(40), 1 + random.nextInt(100));
        }
        for (Edge edge : input.edges()) {
            long key = Pairs.of(Math.min(edge.source(), edge.target()), Math.max(edge.source(), edge.target()));
            twin.merge(
                    key,
                    edge.weight(),
                    switch (aggregation) {
                        case SUM -> Double::sum;
                        case MAX -> Math::max;
                        case MIN -> Math::min;
                    });
        }
        List<Edge> expected = new ArrayList<>();
        twin.forEach((key, weight) -> expected.add(new Edge((int) (key >>> 32), key.intValue(), weight)));
        assertThat(buildFromParts(input, 3, aggregation).edges()).isEqualTo(expected);
    }

    @Example
    void theOrderOfTheEdgesChangesNoBit() {
        TestGraph input = Graphs.random(60, 1, 3, 1);
        input.edges().addAll(Graphs.random(60, 1, 3, 2).edges());
        input.edges().addAll(Graphs.random(60, 1, 3, 3).edges());
        TestGraph first = buildFromParts(input, 1, Aggregation.SUM);
        Collections.shuffle(input.edges(), new Random(1));
        assertThat(buildFromParts(input, 5, Aggregation.SUM).edges()).isEqualTo(first.edges());
    }

    @Example
    void weightsBeyondAnyScalingAreRefused() {
        TestGraph input = new TestGraph(3).add(0, 1, 1e308).add(1, 2, 1e-308);
        assertThatThrownBy(() -> Jobs.call(input::build))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("orders of magnitude");
    }

    @Property(tries = 40, seed = "2")
    void theForestWeighsWhatKruskalsDoes(@ForAll long seed) {
        Jobs.call(job -> {
            Graph graph = Graphs.chimera(seed).build(job);
            Components kruskal = new Components(graph.nodeCount());
            double[] expected = TestGraph.of(job, graph).edges().stream()
                    .sorted(Comparator.comparingDouble(edge -> -edge.weight()))
                    .filter(edge -> kruskal.join(edge.source(), edge.target()))
                    .mapToDouble(Edge::weight)
                    .toArray();
            double[] actual = Arrays.stream(SpanningForest.of(job, graph).weights())
                    .map(graph::trueWeight)
                    .toArray();
            assertThat(actual).hasSameSizeAs(expected);
            for (int i = 0; i < actual.length; i++) {
                assertThat(actual[i]).isCloseTo(expected[i], withinPercentage(1e-4));
            }
            return assertThat(Components.of(job, graph).count()).isEqualTo(graph.nodeCount() - expected.length);
        });
    }

    @Example
    void aFailingTaskIsThrownOnlyOnceNoTaskRuns() {
        AtomicInteger running = new AtomicInteger();
        try (Workers workers = new Workers(4)) {
            assertThatThrownBy(() -> workers.forEach(100, index -> {
                        running.incrementAndGet();
                        LockSupport.parkNanos(index == 0 ? 5_000_000 : 50_000_000);
                        running.decrementAndGet();
                        if (index == 0) {
                            throw new InputException("first");
                        }
                    }))
                    .hasMessage("first");
            assertThat(running).hasValue(0);
        }
    }

    private static TestGraph buildFromParts(TestGraph input, int parts, Aggregation aggregation) {
        return Jobs.call(job -> {
            List<EdgeList> lists = new ArrayList<>();
            for (int part = 0; part < parts; part++) {
                lists.add(new EdgeList(job.arena()));
            }
            for (int i = 0; i < input.size(); i++) {
                Edge edge = input.edges().get(i);
                lists.get(i % parts).add(edge.source(), edge.target(), edge.weight());
            }
            return TestGraph.of(job, GraphBuilder.fromTrueWeights(job, input.nodeCount(), lists, aggregation));
        });
    }
}
