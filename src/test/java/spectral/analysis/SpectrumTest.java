package spectral.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import spectral.linalg.BlockLanczos;
import spectral.operator.StoredOperator;
import spectral.testing.DenseAlgebra;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.NamedGraphs;
import spectral.testing.TestGraph;

/** The eigensolver against closed forms and dense algebra, on graphs whose eigenvalues repeat. */
class SpectrumTest {
    static Stream<Arguments> symmetricGraphs() {
        TestGraph cube = new TestGraph(1024);
        IntStream.range(0, 10 * 1024)
                .filter(i -> (i / 10 >> i % 10 & 1) == 0)
                .forEach(i -> cube.add(i / 10, i / 10 | 1 << i % 10, 1));
        TestGraph torus = new TestGraph(400);
        IntStream.range(0, 400).forEach(i -> torus.add(i, (i + 20) % 400, 1).add(i, i / 20 * 20 + (i + 1) % 20, 1));
        TestGraph spider = new TestGraph(1 + 11 * 20);
        IntStream.range(1, spider.nodeCount()).forEach(i -> spider.add(Math.max(0, i - 11), i, 1));
        return Stream.of(
                        NamedGraphs.cycle(7),
                        NamedGraphs.cycle(211),
                        Graphs.star(150),
                        Graphs.complete(5),
                        Graphs.complete(130),
                        Graphs.completeBipartite(9, 120),
                        cube,
                        torus,
                        spider)
                .map(Arguments::of);
    }

    @ParameterizedTest
    @MethodSource("symmetricGraphs")
    void everyCopyOfAnEigenvalueIsFoundWithNoFactor(TestGraph graph) {
        DenseAlgebra dense = new DenseAlgebra(graph);
        for (boolean normalized : new boolean[] {true, false}) {
            double[] exact = graph.nodeCount() == 1024
                    ? IntStream.range(1, 1024)
                            .mapToDouble(i -> Integer.bitCount(i) * (normalized ? 0.2 : 2))
                            .sorted()
                            .toArray()
                    : dense.eigenvalues(normalized);
            double[] degrees = DenseAlgebra.degrees(graph);
            double[] masses = Arrays.stream(degrees)
                    .map(degree -> normalized ? degree : 1)
                    .toArray();
            for (int wanted : new int[] {1, 5, 12, 60}) {
                int count = Math.min(wanted, graph.nodeCount() - 1);
                int room = wanted == 12 ? BlockLanczos.leastVectors(count) : Integer.MAX_VALUE;
                BlockLanczos.Result found = Jobs.call(job -> new BlockLanczos(
                                        job,
                                        new StoredOperator(graph.build(job)).forManyPasses(job),
                                        2L * graph.size(),
                                        degrees,
                                        masses,
                                        wanted)
                                .solve(new BlockLanczos.Goal(count, 1e-8, 3000, room)))
                        .orElseThrow();

                assertThat(found.values())
                        .as("%d, normalized %s", count, normalized)
                        .containsExactly(Arrays.copyOf(exact, count), within(1e-10));
                assertOrthonormalEigenvectors(graph, masses, found);
            }
        }
    }

    @Property(tries = 25, seed = "1")
    void gluedAndRescaledGraphsMatchDenseAlgebra(@ForAll long seed) {
        TestGraph graph = Graphs.random(90, 0.15, 3, seed)
                .beside(Graphs.grid(7, 9))
                .add(0, 90, Math.pow(10, -Math.floorMod(seed, 8)));
        boolean normalized = seed % 3 != 0;
        Spectrum found = Jobs.call(job -> Spectrum.of(
                job,
                new StoredOperator(graph.build(job)),
                null,
                new Spectrum.Options(9, normalized, 1e-8, 3000, seed)));
        assertThat(found.convergence().converged()).isTrue();
        assertThat(found.values())
                .containsExactly(Arrays.copyOf(new DenseAlgebra(graph).eigenvalues(normalized), 9), within(1e-10));
    }

    @Test
    void theBasisShrinksToTheHeapThatIsLeft() {
        TestGraph graph = Graphs.grid(20, 31);
        Spectrum.Options options = new Spectrum.Options(10, true, 1e-8, 3000, 1);
        List<Spectrum> found = Stream.<HeapRoom>of(HeapRoom.ANY, (least, wanted) -> {
                    assertThat(least).isLessThan(Math.min(wanted, options.heapBytesPerNode() * graph.nodeCount()));
                    return least;
                })
                .map(heap -> Jobs.call(job -> {
                    StoredOperator operator = new StoredOperator(graph.build(job));
                    return Spectrum.of(job, operator, LargeComponents.of(job, operator, 1), null, options, heap);
                }))
                .toList();
        assertThat(found.get(1).values()).containsExactly(found.get(0).values(), within(1e-12));
        assertThat(found.get(1).convergence().iterations())
                .isGreaterThan(found.get(0).convergence().iterations());
    }

    private static void assertOrthonormalEigenvectors(TestGraph graph, double[] masses, BlockLanczos.Result found) {
        for (int i = 0; i < found.values().length; i++) {
            double[] x = found.vectors().get(i);
            double value = found.values()[i];
            double[] residual = IntStream.range(0, x.length)
                    .mapToDouble(node -> -value * masses[node] * x[node])
                    .toArray();
            for (TestGraph.Edge edge : graph.edges()) {
                residual[edge.source()] += edge.weight() * (x[edge.source()] - x[edge.target()]);
                residual[edge.target()] -= edge.weight() * (x[edge.source()] - x[edge.target()]);
            }
            assertThat(Math.sqrt(IntStream.range(0, x.length)
                            .mapToDouble(node -> residual[node] * residual[node] / masses[node])
                            .sum()))
                    .isLessThanOrEqualTo(1.001e-8 * value);
            for (double[] other : found.vectors()) {
                assertThat(IntStream.range(0, x.length)
                                .mapToDouble(node -> x[node] * masses[node] * other[node])
                                .sum())
                        .isCloseTo(other == x ? 1 : 0, within(1e-10));
            }
        }
    }
}
