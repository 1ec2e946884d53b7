package spectral.linalg;

import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a product makes of a graph's Laplacian L: y = a·scales∘(L·x) + b·diagonal∘x + c·y. That one form is the
 * Laplacian itself, a shifted system, and a step of Chebyshev's recurrence. An array that is null stands for ones.
 */
public record Form(double a, double @Nullable [] scales, double b, double @Nullable [] diagonal, double c) {
    public static final Form LAPLACIAN = new Form(1, null, 0, null, 0);

    /** a·L + b·diagonal. */
    public static Form shifted(double a, double b, double[] diagonal) {
        return new Form(a, null, b, diagonal, 0);
    }

    double ofFlows(int node) {
        return scales == null ? a : a * scales[node];
    }

    double ofOwn(int node) {
        return diagonal == null ? b : b * diagonal[node];
    }

    /** For these nodes, from L·x in {@code flows}. */
    public void finish(int from, int to, double[] flows, Block x, Block y) {
        int width = y.width();
        if (this.equals(LAPLACIAN)) {
            System.arraycopy(flows, from * width, y.values(), from * width, (to - from) * width);
            return;
        }
        for (int node = from; node < to; node++) {
            double ofFlows = ofFlows(node);
            double ofOwn = ofOwn(node);
            for (int i = node * width; i < (node + 1) * width; i++) {
                store(y.values(), i, ofFlows * flows[i] + ofOwn * x.values()[i]);
            }
        }
    }

    /** For a graph that can only multiply separate vectors. */
    public void applyByColumns(Block x, Block y, BiConsumer<double[][], double[][]> laplacian) {
        double[][] products = new double[x.width()][x.nodeCount()];
        laplacian.accept(IntStream.range(0, x.width()).mapToObj(x::column).toArray(double[][]::new), products);
        Block flows = Block.zeros(x.nodeCount(), x.width());
        IntStream.range(0, x.width()).forEach(column -> flows.setColumn(column, products[column]));
        finish(0, x.nodeCount(), flows.values(), x, y);
    }

    /** With a c of 0, whatever y held is lost, even NaN. */
    void store(double[] y, int i, double value) {
        y[i] = c == 0 ? value : value + c * y[i];
    }
}
