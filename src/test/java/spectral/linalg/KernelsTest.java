package spectral.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.Arena;
import spectral.memory.LongArray;
import spectral.memory.MemoryBudget;
import spectral.operator.GraphOperator;
import spectral.operator.StoredOperator;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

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

    @ParameterizedTest
    @MethodSource("kernels")
    void floatProducts(Kernels kernels) {
        LongArray entries = arena.longs(TO);
        for (int entry = 0; entry < TO; entry++) {
            entries.set(
                    entry,
                    Pairs.of(
                            Float.floatToRawIntBits((float) rows.values().get(entry)),
                            rows.nodes().get(entry)));
        }
        float[] factors = floats(random.doubles(WIDTH).toArray());
        double[] expected = y.clone();
        forEachTerm((entry, own, other, value) -> expected[own] += factors[own % WIDTH] * value * x[other]);
        float[] quick = floats(y);
        float[] precise = floats(y);

        kernels.addProducts(entries, FROM, TO, floats(x), factors, quick, NODE);
        kernels.addPreciseProducts(entries, FROM, TO, floats(x), factors, precise, NODE);

        assertThat(quick).containsExactly(floats(expected), within(1e-4f));
        assertThat(precise).containsExactly(floats(expected), within(3e-6f));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void floatDotsAndCombinations(Kernels kernels) {
        float[] kept = floats(random.doubles(WIDTH).toArray());
        float[] added = floats(random.doubles(WIDTH).toArray());
        double[] combined = x.clone();
        double[] dots = new double[2 * WIDTH];
        for (int i = 2 * WIDTH; i < 50 * WIDTH; i++) {
            combined[i] = kept[i % WIDTH] * x[i] + added[i % WIDTH] * y[i];
            dots[WIDTH + i % WIDTH] += x[i] * y[i];
        }
        float[] target = floats(x);
        float[] sums = new float[dots.length];

        kernels.dots(target, floats(y), 2, 50, sums, 1);
        kernels.combine(target, kept, floats(y), added, 2, 50);

        assertThat(sums).containsExactly(floats(dots), within(1e-4f));
        assertThat(target).containsExactly(floats(combined), within(1e-6f));
    }

    private static float[] floats(double[] values) {
        float[] floats = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            floats[i] = (float) values[i];
        }
        return floats;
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
    void bothProductsMatchAPlainLoopAtEachWidth(Kernels kernels) {
        TestGraph edges = Graphs.random(53, 0.5, 1, 1);
        Form form =
                new Form(-2, random.doubles(53).toArray(), 3, random.doubles(53).toArray(), 0.5);
        for (int width : new int[] {1, 2, 4, 8}) {
            Jobs.run(job -> {
                Graph graph = edges.build(job);
                Block in = new Block(Arrays.copyOf(x, 53 * width), width);
                double[] flows = flowsOf(job, graph, in, false);
                double[] byEdges = new double[flows.length];
                kernels.addEdgeFlows(graph, 0, 53, in, byEdges);
                assertThat(byEdges).containsExactly(flows, within(1e-11));

                Block out = new Block(Arrays.copyOf(y, 53 * width), width);
                RowMatrix matrix = RowMatrix.ifWorthwhile(job, graph);
                kernels.multiplyRows(matrix, 0, 53, in, in, form, out);
                assertThat(out.values()).containsExactly(finished(form, flows, in, y), within(1e-11));

                Arrays.fill(out.values(), Double.NaN);
                kernels.multiplyRows(matrix, 0, 53, in, null, Form.LAPLACIAN, out);
                Arrays.setAll(flows, i -> flows[i] - graph.degree(i / width) * x[i]);
                assertThat(out.values()).containsExactly(flows, within(1e-11));
            });
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 8})
    void everyKindOfGraphGivesTheProductOnAnyThreads(int width) {
        int nodes = 1201;
        Form form = new Form(
                -2, random.doubles(nodes).toArray(), 3, random.doubles(nodes).toArray(), 0.5);
        Block in = new Block(random.doubles(nodes * width).toArray(), width);
        double[] before = random.doubles(nodes * width).toArray();
        TestGraph plain = Graphs.random(nodes, 0.12, 1, 1);
        TwoSided even = TwoSided.random(nodes - 500, 500, 15, 1, 1);
        TwoSided uneven = TwoSided.random(nodes - 500, 500, 3, 8, 1);
        List<Map.Entry<TestGraph, Function<Job, GraphOperator>>> kinds = List.of(
                Map.entry(plain, job -> new StoredOperator(plain.build(job))),
                Map.entry(plain, job -> new StoredOperator(plain.build(job)).forManyPasses(job)),
                Map.entry(even.project("COUNT"), job -> even.build(job, "COUNT")),
                Map.entry(uneven.project("COUNT"), job -> uneven.build(job, "COUNT")));
        kinds.forEach(kind -> {
            Function<Job, double[]> product = job -> {
                GraphOperator operator = kind.getValue().apply(job);
                Block out = new Block(before.clone(), width);
                operator.multiply(
                        job,
                        in,
                        new Form(
                                Math.scalb(form.a(), operator.unitExponent()),
                                form.scales(),
                                form.b(),
                                form.diagonal(),
                                form.c()),
                        out);
                return out.values();
            };
            double[] expected =
                    Jobs.call(job -> finished(form, flowsOf(job, kind.getKey().build(job), in, true), in, before));
            assertThat(Jobs.call(3, product))
                    .containsExactly(expected, within(1e-12 * Vectors.largestSize(expected)))
                    .isEqualTo(Jobs.call(1, product));
        });
    }

    private static double[] flowsOf(Job job, Graph graph, Block in, boolean trueWeights) {
        double[] flows = new double[in.values().length];
        graph.forEachEdge(job, (source, target, weight) -> {
            for (int column = 0; column < in.width(); column++) {
                double flow = (trueWeights ? graph.trueWeight(weight) : weight)
                        * (in.get(source, column) - in.get(target, column));
                flows[source * in.width() + column] += flow;
                flows[target * in.width() + column] -= flow;
            }
        });
        return flows;
    }

    private static double[] finished(Form form, double[] flows, Block in, double[] before) {
        return IntStream.range(0, flows.length)
                .mapToDouble(i -> form.a() * form.scales()[i / in.width()] * flows[i]
                        + form.b() * form.diagonal()[i / in.width()] * in.values()[i]
                        + form.c() * before[i])
                .toArray();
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
