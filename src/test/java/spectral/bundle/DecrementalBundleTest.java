package spectral.bundle;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.Pairs;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.PathJudge;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

class DecrementalBundleTest {
    private static final int SPANNERS = 3;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void everySpannerSpansAllLaterEdgesAndOnlyGainsUnderDeletion(long seed) {
        TestGraph graph = Graphs.random(50, 0.7, 0, seed)
                .beside(Graphs.grid(3, 60))
                .beside(Graphs.cliqueChain(20, 1, seed, 6))
                .add(0, 50, 1);
        List<Edge> edges = new ArrayList<>(graph.edges());
        Collections.shuffle(edges, new Random(seed));
        int[] deletions = IntArrays.shuffle(IntStream.range(0, edges.size()).toArray(), new Random(-seed));
        Jobs.call(job -> {
            Incidence incidence = new Incidence(
                    job,
                    edges.size(),
                    edge -> Pairs.of(edges.get(edge).source(), edges.get(edge).target()));
            DecrementalBundle bundle = new DecrementalBundle(job, incidence, SPANNERS, seed);
            assertThat(bundle.holdsAll()).isFalse();
            for (int step = 0; step < deletions.length; step++) {
                int[] before =
                        IntStream.range(0, edges.size()).map(bundle::layer).toArray();
                IntList gained = bundle.delete(IntList.of(deletions[step]));
                int deleted = deletions[step];
                assertThat(IntStream.range(0, edges.size()).filter(edge -> bundle.layer(edge) > before[edge]))
                        .isEmpty();
                assertThat(IntStream.range(0, edges.size())
                                .filter(edge -> edge != deleted
                                        && before[edge] == DecrementalBundle.OUTSIDE
                                        && bundle.layer(edge) != before[edge]))
                        .containsExactlyInAnyOrderElementsOf(gained);
                for (int layer = 0; step % 25 == 0 && layer < SPANNERS; layer++) {
                    assertSpans(graph.nodeCount(), edges, bundle, layer);
                }
            }
            return bundle;
        });
    }

    private static void assertSpans(int nodes, List<Edge> edges, DecrementalBundle bundle, int layer) {
        TestGraph spanner = new TestGraph(nodes);
        TestGraph later = new TestGraph(nodes);
        for (int edge = 0; edge < edges.size(); edge++) {
            if (bundle.layer(edge) >= layer) {
                (bundle.layer(edge) == layer ? spanner : later).edges().add(edges.get(edge));
            }
        }
        assertThat(PathJudge.worstStretch(later, spanner)).isLessThanOrEqualTo(2 * Spanner.radius(nodes) + 1);
    }
}
