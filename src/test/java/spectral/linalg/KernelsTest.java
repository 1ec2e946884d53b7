package spectral.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.Graph;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

/** Both kinds of kernel against the plain loops that define them. */
class KernelsTest {
    private static final int WIDTH = Kernels.WIDTH;
    private static final int NODE = 5;
    private static final int FROM = 3;
    private static final int TO = FROM + 97;

    private final Arena arena = new Arena(new MemoryBudget(1 << 20, ""));
    private final Random random = new Random(1);
    private final SparseRows rows = new SparseRows(arena.ints(TO + 2), arena.doubles(TO + 2));
    private final double[] x = random.doubles(53 * WIDTH).toArray();
    private final double[] y = random.doubles(53 * WIDTH).toArray();

    private interface Term {
        void add(int entry, int own, int other, double value);
    }

    /** The build runs this class a second time, with the Vector API. */
    static Stream<Kernels> kernels() {
        return hasVectorApi()
                ? Stream.of(new ScalarKernels("test"), new VectorKernels())
                : Stream.of(new ScalarKernels("test"));
    }

    private static boolean hasVectorApi() {
        return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
    }

    @BeforeEach
    void fillRows() {
        for (int entry = 0; entry < TO + 2; entry++) {
            rows.nodes().set(entry, (NODE + 1 + random.nextInt(52)) % 53);
            rows.values().set(entry, random.nextDouble());
        }
    }

    @AfterEach
    void free() {
        arena.close();
    }

    @Test
    void theVectorKernelsAreChosenWhereTheyFit() {
        assertThat(Kernels.ACTIVE.description())
                .startsWith(hasVectorApi() && VectorKernels.fitProcessor() ? "vector" : "scalar");
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void addFlows(Kernels kernels) {
        double[] expected = y.clone();
        forEachTerm((entry, own, other, value) -> {
            expected[own] += value * (x[own] - x[other]);
            expected[other] -= value * (x[own] - x[other]);
        });
        kernels.addFlows(rows, FROM, TO, NODE, x, y);
        assertThat(y).containsExactly(expected, within(1e-12));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void scatter(Kernels kernels) {
        double[] expected = x.clone();
        forEachTerm((entry, own, other, value) -> expected[other] += value * x[own]);
        kernels.scatter(rows, FROM, TO, NODE, x);
        assertThat(x).containsExactly(expected, within(1e-12));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void gather(Kernels kernels) {
        double[] expected = x.clone();
        forEachTerm((entry, own, other, value) -> expected[own] += value * x[other] + (entry == 0 ? 2 * x[own] : 0));
        kernels.gather(rows, FROM, TO, NODE, 3, x);
        assertThat(x).containsExactly(expected, within(1e-12));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void addSquaredDistances(Kernels kernels) {
        double[] expected = y.clone();
        forEachTerm((entry, own, other, value) -> expected[entry] += Math.pow(x[own] - x[other], 2));
        kernels.addSquaredDistances(rows, FROM, TO, NODE, x, y);
        assertThat(y).containsExactly(expected, within(1e-12));
    }

    private void forEachTerm(Term term) {
        for (int entry = FROM; entry < TO; entry++) {
            for (int column = 0; column < WIDTH; column++) {
                int other = rows.nodes().get(entry) * WIDTH + column;
                term.add(
                        entry - FROM,
                        NODE * WIDTH + column,
                        other,
                        rows.values().get(entry));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void narrowFlows(Kernels kernels) {
        TestGraph edges = Graphs.random(53, 0.5, 1, 1);
        for (int width : new int[] {2, 4}) {
            Jobs.call(job -> {
                Graph graph = edges.build(job);
                double[] expected = y.clone();
                graph.forEachEdge(
                        job,
                        (source, target, weight) -> IntStream.range(0, width).forEach(column -> {
                            double flow = weight * (x[source * width + column] - x[target * width + column]);
                            expected[source * width + column] += flow;
                            expected[target * width + column] -= flow;
                        }));
                if (width == 2) {
                    ScalarKernels.addPairFlows(graph, 0, 53, x, y);
                } else {
                    ((Kernels) kernels).addQuadFlows(graph, 0, 53, x, y);
                }
                return assertThat(y).containsExactly(expected, within(1e-11));
            });
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void packedRowsGiveTheProductToTheirRounding(int width) {
        TestGraph edges = Graphs.random(1201, 0.12, 1, 1);
        Jobs.call(job -> {
            Graph graph = edges.build(job);
            double[][] vectors = Stream.generate(() -> random.doubles(1201).toArray())
                    .limit(width)
                    .toArray(double[][]::new);
            double[][] products = new double[width][1201];
            PackedRows packed = PackedRows.ifWorthwhile(job, graph);
            assertThat(packed).isNotNull();
            new BlockProduct(graph, packed).multiply(job, Grounding.none(1201), vectors, products);
            for (int column = 0; column < width; column++) {
                double[] vector = vectors[column];
                double[] expected = new double[1201];
                graph.forEachEdge(job, (source, target, weight) -> {
                    expected[source] += weight * (vector[source] - vector[target]);
                    expected[target] -= weight * (vector[source] - vector[target]);
                });
                assertThat(products[column])
                        .containsExactly(expected, within(PackedRows.ROUNDING * Vectors.largestSize(graph.degrees())));
            }
            return products;
        });
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void dotsAndCombinations(Kernels kernels) {
        double[] kept = random.doubles(WIDTH).toArray();
        double[] added = random.doubles(WIDTH).toArray();
        double[] dots = new double[WIDTH];
        double[] combined = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            dots[i % WIDTH] += x[i] * y[i];
            combined[i] = kept[i % WIDTH] * x[i] + added[i % WIDTH] * y[i];
        }
        assertThat(((Kernels) kernels).dots(x, y)).containsExactly(dots, within(1e-12));
        ((Kernels) kernels).combine(x, kept, y, added);
        assertThat(x).containsExactly(combined, within(1e-12));
    }
}
