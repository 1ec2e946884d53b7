package spectral.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import spectral.graph.Aggregation;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.linalg.Vectors;
import spectral.memory.AllocationFailure;
import spectral.memory.MemoryBudget;
import spectral.memory.OverBudgetException;
import spectral.memory.SharedValue;
import spectral.operator.Similarity;
import spectral.operator.WithNeighbourhoods;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.Subscribed;
import spectral.testing.TestGraph;

/** Snapshots against a plain twin, under random commits, readers, drops and failed allocations. */
class ChangingGraphTest {
    private record Relationship(int source, int target, double weight) {}

    private record Reader(SharedValue<Snapshot> snapshot, List<Relationship> expected) {}

    @Property(tries = 24, seed = "1")
    void everySnapshotStaysItsTwinAndEveryByteComesBack(@ForAll long seed) {
        Random random = new Random(seed);
        MemoryBudget budget = new MemoryBudget(1L << 30, "");
        ChangingGraph.Kind kind = new ChangingGraph.Kind(
                random.nextBoolean() ? Aggregation.SUM : Aggregation.MAX,
                random.nextBoolean() ? null : Similarity.COUNT,
                random.nextBoolean());
        int nodes = random.nextBoolean() ? 40 : 9000;
        List<Relationship> twin = new ArrayList<>();
        List<Reader> readers = new ArrayList<>();
        try (ChangingGraph graph = new ChangingGraph(
                        budget, kind, Subscribed.room(() -> readers.removeIf(reader -> closed(reader, kind))));
                AllocationFailure failure = new AllocationFailure(
                        budget, ".*", random.nextInt(3) == 0 ? 1 + random.nextInt(600) : Long.MAX_VALUE)) {
            try {
                for (int commit = 0; commit < 25; commit++) {
                    commit(graph, twin, nodes, random);
                    readers.add(new Reader(graph.publish(), List.copyOf(twin)));
                    assertDifference(
                            readers.get(random.nextInt(readers.size())).snapshot.value(),
                            readers.get(readers.size() - 1).snapshot.value());
                    readers.removeIf(reader -> random.nextInt(4) == 0 && closed(reader, kind));
                }
            } catch (OverBudgetException refused) {
                assertThat(failure.hasHappened()).isTrue();
            }
        }
        // The graph is dropped under its readers.
        Collections.shuffle(readers, random);
        readers.forEach(reader -> closed(reader, kind));
        assertThat(budget.heldBytes()).isZero();
    }

    @Example
    void aReaderThatKeepsTheBudgetFullIsRecalledAndNoChangeIsLost() {
        MemoryBudget budget = new MemoryBudget(1_200_000, "");
        ChangingGraph.Kind kind = new ChangingGraph.Kind(Aggregation.SUM, null, false);
        List<Reader> readers = new ArrayList<>();
        try (ChangingGraph graph = new ChangingGraph(
                budget, kind, Subscribed.room(() -> readers.removeIf(reader -> closed(reader, kind))))) {
            for (int weight = 1; weight <= 6; weight++) {
                List<Relationship> twin = new ArrayList<>();
                for (TestGraph.Edge edge : Graphs.complete(170).edges()) {
                    graph.change(kind.edgeOf(edge.source(), edge.target()), weight - 1, weight);
                    twin.add(new Relationship(edge.source(), edge.target(), weight));
                }
                readers.add(new Reader(graph.publish(), twin));
            }
        }
        assertThat(readers).hasSizeBetween(1, 3);
        readers.forEach(reader -> closed(reader, kind));
        assertThat(budget.heldBytes()).isZero();
    }

    /** Node 0 and the last group are hubs, whose rows take several pages. */
    @Property(tries = 8, seed = "1", edgeCases = EdgeCasesMode.NONE)
    void theOperatorOnThePagesIsThatOfACopy(@ForAll long seed) {
        for (Similarity similarity : new Similarity[] {null, Similarity.values()[Math.floorMod(seed, 3)]}) {
            Random random = new Random(seed);
            try (ChangingGraph graph = new ChangingGraph(
                    new MemoryBudget(1L << 30, ""),
                    new ChangingGraph.Kind(Aggregation.SUM, similarity, false),
                    Subscribed.room(() -> false))) {
                IntStream.range(0, 40_000)
                        .forEach(i -> graph.change(
                                graph.kind()
                                        .edgeOf(
                                                i % 4 == 0 ? 0 : random.nextInt(7001),
                                                i % 4 == 1 ? 7000 : random.nextInt(7001)),
                                0,
                                1 + random.nextDouble()));
                try (SharedValue<Snapshot> snapshot = graph.publish()) {
                    Jobs.run(job -> assertSameOperator(
                            job,
                            snapshot.value().operator(),
                            snapshot.value().copy(job, 0),
                            1 << Math.floorMod(seed, 4)));
                }
            }
        }
    }

    private static void assertSameOperator(Job job, WithNeighbourhoods paged, WithNeighbourhoods copy, int width) {
        double unit = Math.scalb(1.0, copy.unitExponent());
        double[] degrees =
                Arrays.stream(copy.degrees()).map(degree -> degree * unit).toArray();
        // The two add up the thousands of terms of a hub in different orders.
        double error = 1e-14 * degrees.length * Vectors.largestSize(degrees);
        assertThat(paged.degrees()).containsExactly(degrees, within(error));
        Block x = new Block(new Random(1).doubles((long) width * degrees.length).toArray(), width);
        Block found = new Block(x.values().clone(), width);
        Block expected = new Block(x.values().clone(), width);
        paged.multiply(job, x, new Form(2, null, 3, degrees, -1), found);
        copy.multiply(job, x, new Form(2 * unit, null, 3, degrees, -1), expected);
        assertThat(found.values()).containsExactly(expected.values(), within(error));
        double[] ties = new double[degrees.length];
        paged.neighbourhoods(job).get().forEachNeighbour(0, (other, weight) -> ties[other] += weight);
        for (int other = 1; other < ties.length; other += 97) {
            assertThat(ties[other])
                    .isCloseTo(unit * copy.weightBetween(0, other), within(error))
                    .isCloseTo(paged.weightBetween(0, other), within(error));
        }
    }

    /** Whole weights keep sums exact. A third of the relationships are at node 0. */
    private static void commit(ChangingGraph graph, List<Relationship> twin, int nodes, Random random) {
        boolean shrinks = random.nextInt(4) == 0;
        for (int left = (int) Math.pow(20_000, random.nextDouble()); left > 0; left--) {
            if (!twin.isEmpty() && (shrinks || random.nextInt(5) == 0)) {
                Collections.swap(twin, random.nextInt(twin.size()), twin.size() - 1);
                Relationship old = twin.remove(twin.size() - 1);
                double weight = random.nextInt(3) == 0 ? 1 + random.nextInt(3) : 0;
                graph.change(graph.kind().edgeOf(old.source, old.target), old.weight, weight);
                if (weight > 0) {
                    twin.add(new Relationship(old.source, old.target, weight));
                }
            } else {
                Relationship added = new Relationship(
                        random.nextInt(3) == 0 ? 0 : random.nextInt(nodes),
                        random.nextInt(nodes),
                        1 + random.nextInt(3));
                graph.change(graph.kind().edgeOf(added.source, added.target), 0, added.weight);
                twin.add(added);
            }
        }
    }

    private static boolean closed(Reader reader, ChangingGraph.Kind kind) {
        Map<Long, Double> expected = new TreeMap<>();
        reader.expected.forEach(own -> expected.merge(
                kind.edgeOf(own.source, own.target),
                own.weight,
                kind.aggregation() == Aggregation.SUM ? Double::sum : Math::max));
        try (SharedValue<Snapshot> held = reader.snapshot) {
            Snapshot snapshot = held.value();
            Map<Long, Double> found = new TreeMap<>();
            Jobs.run(job -> snapshot.forEachEdge(
                    job, (first, second, weight) -> found.merge(Pairs.of(first, second), weight, Double::sum)));
            assertThat(snapshot.edgeCount()).isEqualTo(found.size());
            assertThat(found.entrySet().stream().allMatch(edge -> snapshot.weight(edge.getKey()) == edge.getValue()))
                    .isTrue();
            Jobs.run(job ->
                    snapshot.forEachLoop(job, (first, second, weight) -> found.put(Pairs.of(first, second), weight)));
            assertThat(found.equals(expected)).isTrue();
            if (kind.similarity() != null) {
                Collection<Long> sizes = expected.keySet().stream()
                        .collect(Collectors.groupingBy(Long::intValue, Collectors.counting()))
                        .values();
                assertThat(snapshot.groupCount()).isEqualTo(sizes.size());
                assertThat(snapshot.pairCount())
                        .isEqualTo(sizes.stream()
                                .mapToLong(size -> size * (size - 1) / 2)
                                .sum());
            }
        }
        return true;
    }

    /** With distinct weights, whose sums round. */
    @Example
    void anEdgeOfManyRelationshipsWeighsWhatIsLeftWhateverWasThere() {
        Random random = new Random(1);
        double[] weights =
                random.doubles(200_000).map(share -> Math.pow(1e30, share)).toArray();
        double[] merged = new double[2];
        for (int way = 0; way < 2; way++) {
            try (ChangingGraph graph = new ChangingGraph(
                    new MemoryBudget(1L << 30, ""),
                    new ChangingGraph.Kind(Aggregation.SUM, null, false),
                    Subscribed.room(() -> false))) {
                for (double weight : weights) {
                    graph.change(1, 0, way == 0 || weight < 1e3 ? weight : 0);
                }
                for (double weight : way == 0 ? weights : new double[0]) {
                    graph.change(1, weight, weight < 1e3 ? weight : 0);
                }
                try (SharedValue<Snapshot> snapshot = graph.publish()) {
                    merged[way] = snapshot.value().weight(1);
                }
            }
        }
        assertThat(merged[0])
                .isEqualTo(merged[1])
                .isCloseTo(Arrays.stream(weights).filter(weight -> weight < 1e3).sum(), within(1e-6));
    }

    private static void assertDifference(Snapshot earlier, Snapshot later) {
        Map<Long, Double> edges = new HashMap<>();
        Jobs.run(job -> {
            earlier.forEachEdge(job, (first, second, weight) -> edges.put(Pairs.of(first, second), weight));
            later.forEachChangeSince(
                    earlier,
                    job,
                    (first, second, weight) -> assertThat(
                                    Objects.requireNonNullElse(edges.put(Pairs.of(first, second), weight), 0.0))
                            .isNotEqualTo(weight));
        });
        edges.values().removeIf(weight -> weight == 0);
        assertThat(edges.size() == later.edgeCount()
                        && edges.entrySet().stream().allMatch(edge -> later.weight(edge.getKey()) == edge.getValue()))
                .isTrue();
    }
}
