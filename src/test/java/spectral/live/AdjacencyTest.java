package spectral.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spectral.graph.Pairs;
import spectral.testing.Jobs;

/** The compact stores of a changing graph, against plain collections. */
class AdjacencyTest {
    private static final int NODES = 300;

    @Test
    void itAgreesWithAMapWhileItGrowsAndShrinksInWaves() {
        Jobs.run(job -> {
            Random random = new Random(1);
            Adjacency edges = new Adjacency(job.arena());
            Map<Long, Integer> numbers = new HashMap<>();
            List<Long> pairs = new ArrayList<>();
            long bytesAfterTwoWaves = 0;
            for (int wave = 0; wave < 12; wave++) {
                // The hubs move with each wave, so that large rows empty and small ones fill.
                while (pairs.size() < 6000) {
                    int hub = (25 * wave + (int) Math.pow(NODES, random.nextDouble())) % NODES;
                    long pair = Pairs.of(hub, random.nextInt(NODES));
                    assertThat(edges.find(pair)).isEqualTo(numbers.getOrDefault(pair, Adjacency.NONE));
                    if (!numbers.containsKey(pair) && hub != Pairs.second(pair)) {
                        numbers.put(pair, edges.add(pair));
                        pairs.add(pair);
                    }
                }
                assertSame(edges, numbers);
                while (pairs.size() > 100) {
                    int edge = numbers.remove(pairs.remove(random.nextInt(pairs.size())));
                    edges.remove(edge);
                    assertThat(edges.pair(edge)).isEqualTo(Adjacency.NONE);
                }
                assertSame(edges, numbers);
                bytesAfterTwoWaves = wave == 1 ? job.arena().heldBytes() : bytesAfterTwoWaves;
            }
            assertThat(edges.numberLimit()).isEqualTo(6000);
            assertThat(job.arena().heldBytes()).isLessThan(bytesAfterTwoWaves * 5 / 4);
        });
    }

    @Test
    void compactDoublesAreExactAndNarrowUntilOneNeedsMore() {
        Jobs.run(job -> {
            CompactDoubles values = new CompactDoubles(job.arena());
            double[] expected = new Random(1)
                    .doubles(1000, -690, 690)
                    .map(Math::exp)
                    .peek(value ->
                            assertThat(CompactDoubles.round(value) / value).isBetween(1 - 5e-7, 1 + 5e-7))
                    .map(CompactDoubles::round)
                    .toArray();
            IntStream.range(0, expected.length).forEach(index -> values.set(index, expected[index]));
            assertThat(job.arena().heldBytes()).isLessThan(5 * expected.length);

            expected[500] = -Math.PI;
            values.set(500, -Math.PI);

            assertThat(IntStream.range(0, expected.length)
                            .mapToDouble(values::get)
                            .toArray())
                    .containsExactly(expected);
            assertThat(values.get(100_000)).isZero();
        });
    }

    private static void assertSame(Adjacency edges, Map<Long, Integer> numbers) {
        Map<Long, Integer> atFirst = new HashMap<>();
        Map<Long, Integer> atSecond = new HashMap<>();
        for (int at = 0; at < NODES; at++) {
            int node = at;
            edges.forEachAt(node, (edge, other) -> {
                long pair = edges.pair(edge);
                assertThat(Pairs.first(pair) + Pairs.second(pair)).isEqualTo(node + other);
                assertThat((Pairs.first(pair) == node ? atFirst : atSecond).put(pair, edge))
                        .isNull();
            });
        }
        assertThat(atFirst).isEqualTo(numbers).isEqualTo(atSecond);
        numbers.forEach((pair, edge) -> {
            assertThat(edges.find(pair)).isEqualTo(edge);
            assertThat(edges.edgeAt(Pairs.second(pair), edges.placeAtSecond(edge)))
                    .isEqualTo(edge);
        });
        assertThat(edges.activeNodes())
                .isEqualTo(numbers.keySet().stream()
                        .flatMap(pair -> List.of(Pairs.first(pair), Pairs.second(pair)).stream())
                        .distinct()
                        .count());
    }
}
