package spectral.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongArray;

/** Kernels on the Vector API: a node's eight doubles are a low and a high vector of 256 bits, and its floats are one. */
final class VectorKernels extends ScalarKernels {
    // A second species of doubles would spoil the type profiles in Java 17, and make every kernel several times slower.
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_256;

    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_256;
    private static final int HIGH = WIDTH / 2;
    private static final double[] ZEROS = new double[WIDTH];

    VectorKernels() {
        super("for the narrow blocks");
    }

    /** Wider vectors than the processor has would be emulated, far slower than scalar code. */
    static boolean fitProcessor() {
        return DoubleVector.SPECIES_PREFERRED.length() >= SPECIES.length();
    }

    @Override
    public String description() {
        return "vector (256-bit)";
    }

    @Override
    public void addFlows(SparseRows rows, long from, long to, int node, double[] x, double[] y) {
        int i = node * WIDTH;
        DoubleVector low = load(x, i);
        DoubleVector high = load(x, i + HIGH);
        DoubleVector lowSum = DoubleVector.zero(SPECIES);
        DoubleVector highSum = DoubleVector.zero(SPECIES);
        for (long entry = from; entry < to; entry++) {
            int j = rows.nodes().get(entry) * WIDTH;
            double a = rows.values().get(entry);
            DoubleVector lowFlow = low.sub(load(x, j)).mul(a);
            DoubleVector highFlow = high.sub(load(x, j + HIGH)).mul(a);
            load(y, j).sub(lowFlow).intoArray(y, j);
            load(y, j + HIGH).sub(highFlow).intoArray(y, j + HIGH);
            lowSum = lowSum.add(lowFlow);
            highSum = highSum.add(highFlow);
        }
        load(y, i).add(lowSum).intoArray(y, i);
        load(y, i + HIGH).add(highSum).intoArray(y, i + HIGH);
    }

    @Override
    public void scatter(SparseRows rows, long from, long to, int node, double[] x) {
        DoubleVector low = load(x, node * WIDTH);
        DoubleVector high = load(x, node * WIDTH + HIGH);
        for (long entry = from; entry < to; entry++) {
            int j = rows.nodes().get(entry) * WIDTH;
            double a = rows.values().get(entry);
            load(x, j).add(low.mul(a)).intoArray(x, j);
            load(x, j + HIGH).add(high.mul(a)).intoArray(x, j + HIGH);
        }
    }

    @Override
    public void gather(SparseRows rows, long from, long to, int node, double own, double[] x) {
        int i = node * WIDTH;
        DoubleVector low = load(x, i).mul(own);
        DoubleVector high = load(x, i + HIGH).mul(own);
        for (long entry = from; entry < to; entry++) {
            int j = rows.nodes().get(entry) * WIDTH;
            double a = rows.values().get(entry);
            low = low.add(load(x, j).mul(a));
            high = high.add(load(x, j + HIGH).mul(a));
        }
        low.intoArray(x, i);
        high.intoArray(x, i + HIGH);
    }

    @Override
    public void addSquaredDistances(SparseRows rows, long from, long to, int node, double[] x, double[] sums) {
        DoubleVector low = load(x, node * WIDTH);
        DoubleVector high = load(x, node * WIDTH + HIGH);
        for (int k = 0, count = (int) (to - from); k < count; k++) {
            int j = rows.nodes().get(from + k) * WIDTH;
            DoubleVector lowGap = low.sub(load(x, j));
            DoubleVector highGap = high.sub(load(x, j + HIGH));
            sums[k] += lowGap.mul(lowGap).add(highGap.mul(highGap)).reduceLanes(VectorOperators.ADD);
        }
    }

    @Override
    public void multiplyRows(RowMatrix rows, int from, int to, Block x, @Nullable Block own, Form form, Block y) {
        if (x.width() < QUAD) {
            super.multiplyRows(rows, from, to, x, own, form, y);
            return;
        }
        for (int row = from; row < to; row++) {
            // Zeros are read from an array too, since a vector that may come from two places is boxed.
            double[] centres = own == null ? ZEROS : own.values();
            int centre = own == null ? 0 : row * x.width();
            if (x.width() == QUAD) {
                four(rows, row, x.values(), centres, centre, form, y.values());
            } else {
                eight(rows, row, x.values(), centres, centre, form, y.values());
            }
        }
    }

    private static void four(RowMatrix rows, int row, double[] x, double[] centres, int centre, Form form, double[] y) {
        IntArray.Slice columns = rows.columns(row);
        DoubleArray.Slice values = rows.values(row);
        DoubleVector own = load(centres, centre);
        DoubleVector sum = DoubleVector.zero(SPECIES);
        for (int k = 0; k < columns.length(); k++) {
            sum = sum.add(own.sub(load(x, QUAD * columns.get(k))).mul(values.get(k)));
        }
        store(sum.mul(form.ofFlows(row)).add(own.mul(form.ofOwn(row))), form.c(), y, QUAD * row);
    }

    private static void eight(
            RowMatrix rows, int row, double[] x, double[] centres, int centre, Form form, double[] y) {
        IntArray.Slice columns = rows.columns(row);
        DoubleArray.Slice values = rows.values(row);
        DoubleVector low = load(centres, centre);
        DoubleVector high = load(centres, centre + HIGH);
        DoubleVector lowSum = DoubleVector.zero(SPECIES);
        DoubleVector highSum = DoubleVector.zero(SPECIES);
        for (int k = 0; k < columns.length(); k++) {
            int j = WIDTH * columns.get(k);
            double a = values.get(k);
            lowSum = lowSum.add(low.sub(load(x, j)).mul(a));
            highSum = highSum.add(high.sub(load(x, j + HIGH)).mul(a));
        }
        store(lowSum.mul(form.ofFlows(row)).add(low.mul(form.ofOwn(row))), form.c(), y, WIDTH * row);
        store(highSum.mul(form.ofFlows(row)).add(high.mul(form.ofOwn(row))), form.c(), y, WIDTH * row + HIGH);
    }

    private static void store(DoubleVector value, double kept, double[] y, int i) {
        value.add(load(kept == 0 ? ZEROS : y, kept == 0 ? 0 : i).mul(kept)).intoArray(y, i);
    }

    @Override
    public void addEdgeFlows(Graph graph, int from, int to, Block x, double[] y) {
        if (x.width() != QUAD) {
            super.addEdgeFlows(graph, from, to, x, y);
            return;
        }
        for (int node = from; node < to; node++) {
            addQuadRow(graph.rowTargets(node), graph.rowWeights(node), QUAD * node, x.values(), y);
        }
    }

    private static void addQuadRow(IntArray.Slice targets, DoubleArray.Slice weights, int i, double[] x, double[] y) {
        DoubleVector own = load(x, i);
        DoubleVector sum = DoubleVector.zero(SPECIES);
        for (int k = 0; k < targets.length(); k++) {
            int j = QUAD * targets.get(k);
            DoubleVector flow = own.sub(load(x, j)).mul(weights.get(k));
            load(y, j).sub(flow).intoArray(y, j);
            sum = sum.add(flow);
        }
        load(y, i).add(sum).intoArray(y, i);
    }

    @Override
    public double[] dots(double[] a, double[] b) {
        DoubleVector low = DoubleVector.zero(SPECIES);
        DoubleVector high = DoubleVector.zero(SPECIES);
        for (int i = 0; i <= a.length - WIDTH; i += WIDTH) {
            low = low.add(load(a, i).mul(load(b, i)));
            high = high.add(load(a, i + HIGH).mul(load(b, i + HIGH)));
        }
        double[] sums = new double[WIDTH];
        low.intoArray(sums, 0);
        high.intoArray(sums, HIGH);
        return sums;
    }

    @Override
    public void combine(double[] target, double[] kept, double[] source, double[] added) {
        for (int i = 0; i < target.length / WIDTH * WIDTH; i += HIGH) {
            load(target, i)
                    .mul(load(kept, i & HIGH))
                    .add(load(source, i).mul(load(added, i & HIGH)))
                    .intoArray(target, i);
        }
    }

    @Override
    public void addProducts(LongArray entries, long from, long to, float[] x, float[] factors, float[] y, int row) {
        LongArray.Slice slice = entries.slice(from, to);
        FloatVector sum = FloatVector.zero(FLOATS);
        for (int k = 0; k < slice.length(); k++) {
            long entry = slice.get(k);
            sum = sum.add(load(x, NormalizedRows.column(entry)).mul(NormalizedRows.value(entry)));
        }
        load(y, row).add(sum.mul(load(factors, 0))).intoArray(y, WIDTH * row);
    }

    @Override
    public void addPreciseProducts(
            LongArray entries, long from, long to, float[] x, float[] factors, float[] y, int row) {
        LongArray.Slice slice = entries.slice(from, to);
        DoubleVector low = DoubleVector.zero(SPECIES);
        DoubleVector high = DoubleVector.zero(SPECIES);
        for (int k = 0; k < slice.length(); k++) {
            long entry = slice.get(k);
            int j = WIDTH * NormalizedRows.column(entry);
            double a = NormalizedRows.value(entry);
            low = low.add(widened(x, j).mul(a));
            high = high.add(widened(x, j + HIGH).mul(a));
        }
        addNarrowed(low.mul(widened(factors, 0)), y, WIDTH * row);
        addNarrowed(high.mul(widened(factors, HIGH)), y, WIDTH * row + HIGH);
    }

    private static DoubleVector widened(float[] values, int offset) {
        return (DoubleVector) FloatVector.fromArray(FloatVector.SPECIES_128, values, offset)
                .convertShape(VectorOperators.F2D, SPECIES, 0);
    }

    private static void addNarrowed(DoubleVector sum, float[] y, int offset) {
        ((FloatVector) sum.add(widened(y, offset)).convertShape(VectorOperators.D2F, FloatVector.SPECIES_128, 0))
                .intoArray(y, offset);
    }

    @Override
    public void dots(float[] a, float[] b, int from, int to, float[] sums, int at) {
        FloatVector sum = FloatVector.zero(FLOATS);
        for (int node = from; node < to; node++) {
            sum = sum.add(load(a, node).mul(load(b, node)));
        }
        sum.intoArray(sums, WIDTH * at);
    }

    @Override
    public void combine(float[] target, float[] kept, float[] source, float[] added, int from, int to) {
        for (int node = from; node < to; node++) {
            load(target, node)
                    .mul(load(kept, 0))
                    .add(load(source, node).mul(load(added, 0)))
                    .intoArray(target, WIDTH * node);
        }
    }

    private static FloatVector load(float[] block, int node) {
        return FloatVector.fromArray(FLOATS, block, WIDTH * node);
    }

    private static DoubleVector load(double[] values, int offset) {
        return DoubleVector.fromArray(SPECIES, values, offset);
    }
}
