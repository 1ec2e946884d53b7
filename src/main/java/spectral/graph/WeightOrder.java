package spectral.graph;

/**
 * Ranks weights to 24 bits, relative to a reference weight. Weights that differ only by rounding then tie, so that
 * multiplying a whole graph by a constant changes no choice made by rank.
 */
public final class WeightOrder {
    private static final int DROPPED_BITS = 29;

    private final double factor;

    public WeightOrder(Graph graph) {
        double reference = graph.edgeCount() == 0 ? 1 : graph.weights().get(0);
        factor = Math.scalb(1.0, Math.getExponent(reference)) / reference;
    }

    /** Below 2^34, and higher for a heavier weight. */
    public long rank(double weight) {
        return (Double.doubleToRawLongBits(weight * factor) + (1L << (DROPPED_BITS - 1))) >>> DROPPED_BITS;
    }
}
