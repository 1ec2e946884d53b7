package spectral.linalg;

import java.util.Arrays;

/** One, two, four or eight vectors with each node's values side by side, so that they share a pass over a graph and a cache line. */
public record Block(double[] values, int width) {
    public Block {
        if (Integer.bitCount(width) != 1 || width > Kernels.WIDTH) {
            throw new IllegalArgumentException("A block cannot be " + width + " wide.");
        }
    }

    /** The narrowest that holds so many vectors. */
    public static Block zeros(int nodes, int vectors) {
        return new Block(new double[Math.multiplyExact(nodes, widthFor(vectors))], widthFor(vectors));
    }

    public static int widthFor(int vectors) {
        return vectors <= 1 ? 1 : 2 * Integer.highestOneBit(vectors - 1);
    }

    /** It shares the array. */
    public static Block of(double[] vector) {
        return new Block(vector, 1);
    }

    public int nodeCount() {
        return values.length / width;
    }

    public double get(int node, int column) {
        return values[node * width + column];
    }

    public void set(int node, int column, double value) {
        values[node * width + column] = value;
    }

    public double[] column(int column) {
        double[] vector = new double[nodeCount()];
        copyColumn(column, vector);
        return vector;
    }

    public void copyColumn(int column, double[] vector) {
        for (int node = 0; node < vector.length; node++) {
            vector[node] = values[node * width + column];
        }
    }

    public void setColumn(int column, double[] vector) {
        for (int node = 0; node < vector.length; node++) {
            values[node * width + column] = vector[node];
        }
    }

    public void clear() {
        Arrays.fill(values, 0);
    }

    /** Sets this to the source, with each node's values times its scale. */
    public void setScaled(double[] scales, Block source) {
        int shift = Integer.numberOfTrailingZeros(width);
        double[] from = source.values;
        for (int i = 0; i < values.length; i++) {
            values[i] = scales[i >> shift] * from[i];
        }
    }
}
