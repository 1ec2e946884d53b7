package spectral.bundle;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.Job;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.InertiaJudge;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

class DynamicBundleTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void anUnweightedGraphStaysThinAndWithinEpsilonAsItGrowsAndShrinks(long seed) {
        List<Edge> edges = new ArrayList<>(Graphs.cliqueChain(180, 1, seed, 300).edges());
        Collections.shuffle(edges, new Random(seed));
        Jobs.call(job -> {
            DynamicBundle bundle = new DynamicBundle(job, 0.5, seed);
            int size = 0;
            for (int goal : new int[] {edges.size(), 20_000, 25_000, 3000}) {
                for (; size != goal; size += Integer.signum(goal - size)) {
                    Edge edge = edges.get(size < goal ? size : size - 1);
                    bundle.change(0, edge.source(), edge.target(), size < goal ? 0 : 1, size < goal ? 1 : 0);
                    bundle.settle();
                }
                TestGraph kept = TestGraph.of(job, bundle.sparsifier(job));
                assertThat(kept.size()).isLessThanOrEqualTo(64 * 360);
                assertThat(new InertiaJudge(new TestGraph(360, edges.subList(0, size))).isWithin(kept, 0.5))
                        .isTrue();
            }
            return bundle;
        });
    }

    @Test
    void itsDigestAndItsStoredFormHoldJustTheRelationships() {
        TestGraph graph = Graphs.random(60, 1, 4, 1).add(0, 1, 0.75).add(0, 1, 0.6);
        Jobs.call(job -> {
            DynamicBundle bundle = new DynamicBundle(job, 0.5, 1);
            BundleDigest digest = new BundleDigest(1);
            for (Edge edge : graph.edges()) {
                bundle.change(0, edge.source(), edge.target(), 0, 1e30);
                bundle.change(0, edge.target(), edge.source(), 1e30, edge.weight());
                bundle.settle();
                digest.change(0, edge.source(), edge.target(), 0, edge.weight());
            }
            assertThat(digest.matches(bundle)).isTrue();
            DynamicBundle copy = copy(job, bundle);
            assertThat(digest.matches(copy)).isTrue();
            assertThat(DenseJudge.measure(graph, TestGraph.of(job, copy.sparsifier(job)))
                            .epsilon())
                    .isLessThan(0.5);
            bundle.change(0, 0, 1, 0.75, 0.7501);
            return assertThat(digest.matches(bundle)).isFalse();
        });
    }

    private static DynamicBundle copy(Job job, DynamicBundle bundle) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            BundleFormat.write(bundle, new DataOutputStream(bytes));
            DynamicBundle copy = new DynamicBundle(job, 0.5, 1);
            BundleFormat.readInto(job, copy, 60, new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
            return copy;
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
