package spectral.sketch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;

class FreezableSketchTest {
    @Test
    void aFrozenSketchReadsAsOneThatWentOn() {
        try (Arena arena = new Arena(new MemoryBudget(1 << 28, ""))) {
            SketchOptions options = SketchOptions.forEpsilon(0.5, 1);
            GraphSketch settled = new GraphSketch(arena, options);
            FreezableSketch frozen = new FreezableSketch(arena, settled);
            FreezableSketch plain = new FreezableSketch(arena, new GraphSketch(arena, options));
            List<TestGraph.Edge> edges = Graphs.random(200, 1, 1, 1).edges();
            double[] before = null;
            for (int step = 0; step < edges.size() + 500; step++) {
                if (step == edges.size() - 500) {
                    frozen.freeze();
                    before = settled.degrees();
                }
                int id = step < edges.size() ? step : 37 * (step - edges.size());
                TestGraph.Edge edge = edges.get(id);
                for (FreezableSketch sketch : List.of(frozen, plain)) {
                    sketch.change(
                            id,
                            edge.source(),
                            edge.target(),
                            step == id ? 0 : edge.weight(),
                            step == id ? edge.weight() : 0);
                }
            }
            assertThat(settled.degrees()).isEqualTo(before);
            int[] replayed = {0};
            EdgeUpdates counting = (id, source, target, oldWeight, newWeight) -> replayed[0]++;
            assertThat(frozen.thawSome(300, counting)).isTrue();
            assertThat(frozen.thawSome(700, counting)).isFalse();
            assertThat(replayed[0]).isEqualTo(300);
            for (int node = 0; node < 200; node++) {
                assertThat(frozen.degree(node)).isEqualTo(plain.degree(node));
                int floor = Math.max(frozen.list(node).floor(), plain.list(node).floor());
                assertThat(from(floor, frozen.list(node))).isNotEmpty().isEqualTo(from(floor, plain.list(node)));
            }
            frozen.thaw(counting);
            assertThat(replayed[0]).isEqualTo(1000);
            assertThat(settled.degrees())
                    .isEqualTo(
                            IntStream.range(0, 200).mapToDouble(plain::degree).toArray());
        }
    }

    private static List<Entry> from(int floor, FreezableSketch.Listing listing) {
        return listing.entries().stream()
                .filter(entry -> entry.level() >= floor)
                .toList();
    }
}
