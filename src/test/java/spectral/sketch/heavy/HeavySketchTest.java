package spectral.sketch.heavy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

/** The sketch and its decoder alone, with no graph at hand to mend their mistakes. */
class HeavySketchTest {
    private static final double RATE = 12;
    private static final HeavyLayout LAYOUT = HeavyLayout.forRate(RATE, 1);
    private static final TestGraph WEIGHTED = Graphs.random(90, 0.7, 1.2, 1);

    private record Update(long id, Edge edge, double oldWeight, double newWeight) {
        void applyTo(HeavySketch sketch) {
            sketch.change(id, edge.source(), edge.target(), oldWeight, newWeight);
        }
    }

    @Test
    void anyOrderAndSplitOfAStreamDecodesAsItsFinalGraph() {
        List<Update> stream = new ArrayList<>();
        for (Update insert : inserts(WEIGHTED)) {
            Edge edge = insert.edge;
            Edge passing = new Edge(edge.target() + 30, edge.source(), 1e9 * edge.weight());
            stream.add(new Update(insert.id, edge, 0, 3 * edge.weight()));
            stream.add(new Update(insert.id, edge, 3 * edge.weight(), edge.weight()));
            stream.add(new Update(~insert.id, passing, 0, passing.weight()));
            stream.add(new Update(~insert.id, passing, passing.weight(), 0));
        }
        Collections.shuffle(stream, new Random(2));

        TestGraph merged = decode(job -> {
            HeavySketch sketch = sketchOf(job, LAYOUT, stream.subList(0, 1000));
            sketch.merge(sketchOf(job, LAYOUT, stream.subList(5000, stream.size())));
            sketch.merge(sketchOf(job, LAYOUT, stream.subList(1000, 5000)));
            return sketch;
        });

        assertThat(merged).isEqualTo(decode(WEIGHTED, LAYOUT));
        assertSparsifies(WEIGHTED, merged);
    }

    @Test
    void deletingEverythingLeavesNoMemoryAndNoEdge() {
        TestGraph decoded = decode(job -> {
            HeavySketch sketch = sketchOf(job, LAYOUT, inserts(WEIGHTED));
            assertThat(job.arena().heldBytes()).isPositive();
            inserts(WEIGHTED)
                    .forEach(insert -> new Update(insert.id, insert.edge, insert.newWeight, 0).applyTo(sketch));
            assertThat(job.arena().heldBytes()).isZero();
            return sketch;
        });
        assertThat(decoded).isEqualTo(new TestGraph(0));
    }

    @Test
    void aCutThatDeletesWearDownToOneEdgeIsFound() {
        List<Update> inserts = inserts(Graphs.complete(120));
        TestGraph left = new TestGraph(120);
        TestGraph decoded = decode(job -> {
            HeavySketch sketch = sketchOf(job, LAYOUT, inserts);
            for (Update insert : inserts) {
                Edge edge = insert.edge;
                if (edge.source() / 60 == edge.target() / 60 || edge.equals(new Edge(7, 99, 1))) {
                    left.edges().add(edge);
                } else {
                    new Update(insert.id, edge, 1, 0).applyTo(sketch);
                }
            }
            return sketch;
        });
        assertSparsifies(left, decoded);
    }

    /** With 150 edges at a node and 48 buckets, most pairs across the cut have all their counters taken. */
    @Test
    void aBridgeStandsOutOfCrowdedCounters() {
        TestGraph graph = Graphs.cliqueChain(150, 1, 3, 1);
        TestGraph decoded = decode(graph, new HeavyLayout(48, 1));

        assertSparsifies(graph, decoded);
        assertThat(decoded.edges())
                .filteredOn(edge -> edge.source() / 150 != edge.target() / 150)
                .singleElement()
                .satisfies(bridge -> assertThat(bridge.weight()).isCloseTo(1, within(0.3)));
    }

    @Test
    void parallelRelationshipsAddUp() {
        TestGraph graph = Graphs.complete(80);
        IntStream.range(0, 4000).forEach(repeat -> graph.add(repeat % 10, 79 - repeat % 10, 1));
        assertThat(decode(graph, LAYOUT).edges())
                .filteredOn(edge -> edge.source() < 10 && edge.source() + edge.target() == 79)
                .hasSize(10)
                .allSatisfy(edge -> assertThat(edge.weight()).isCloseTo(401, within(80.0)));
    }

    @Test
    void refusesAWrongMergeAndWhatIsNoEdge() {
        assertRefused(job -> new HeavySketch(job.arena(), LAYOUT)
                .merge(new HeavySketch(job.arena(), new HeavyLayout(LAYOUT.width(), 2))));
        assertRefused(job -> new HeavySketch(job.arena(), LAYOUT)
                .merge(new HeavySketch(job.arena(), new HeavyLayout(LAYOUT.width() + 1, 1))));
        assertRefused(job -> new HeavySketch(job.arena(), LAYOUT).change(0, 3, 3, 0, 1));
        assertRefused(job -> new HeavySketch(job.arena(), LAYOUT).change(0, 3, HeavySketch.MOST_NODES, 0, 1));
        assertRefused(job -> new HeavySketch(job.arena(), LAYOUT).change(0, 3, 4, 1, Double.NaN));
        assertThatThrownBy(() -> decode(Graphs.complete(5).add(0, 5, 1e9), LAYOUT))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("factor of 1024");
    }

    private static void assertRefused(Consumer<Job> misuse) {
        assertThatThrownBy(() -> Jobs.call(job -> {
                    misuse.accept(job);
                    return job;
                }))
                .isInstanceOf(IllegalArgumentException.class);
    }

    private static void assertSparsifies(TestGraph graph, TestGraph decoded) {
        HeavyHittersSparsifierTest.assertSubgraph(graph, decoded);
        assertThat(decoded.size()).isLessThan(graph.size() * 2 / 3);
        assertThat(DenseJudge.measure(graph, decoded).epsilon()).isLessThan(0.5);
    }

    private static List<Update> inserts(TestGraph graph) {
        List<Edge> edges = graph.edges();
        return IntStream.range(0, edges.size())
                .mapToObj(id -> new Update(id, edges.get(id), 0, edges.get(id).weight()))
                .toList();
    }

    private static HeavySketch sketchOf(Job job, HeavyLayout layout, List<Update> updates) {
        HeavySketch sketch = new HeavySketch(job.arena(), layout);
        updates.forEach(update -> update.applyTo(sketch));
        return sketch;
    }

    private static TestGraph decode(TestGraph graph, HeavyLayout layout) {
        return decode(job -> sketchOf(job, layout, inserts(graph)));
    }

    private static TestGraph decode(Function<Job, HeavySketch> sketch) {
        return Jobs.call(job -> TestGraph.of(job, new HeavyDecoder(job, sketch.apply(job)).sample(job, RATE)));
    }
}
