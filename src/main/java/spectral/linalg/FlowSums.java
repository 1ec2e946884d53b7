package spectral.linalg;

/** A Laplacian times some vectors, summed as its edges come. Where it can, it keeps each node's values side by side. */
public final class FlowSums {
    private final Grounding grounding;
    private final double[][] x;
    private final double[][] sums;
    // For each node, its potentials and then its sums.
    private final double[][] byNode;

    public FlowSums(Grounding grounding, double[][] x) {
        this.grounding = grounding;
        this.x = x;
        sums = new double[x.length][grounding.isFlat() ? 0 : x[0].length];
        byNode = new double[grounding.isFlat() ? x[0].length : 0][2 * x.length];
        for (int node = 0; node < byNode.length; node++) {
            for (int column = 0; column < x.length; column++) {
                byNode[node][column] = x[column][node];
            }
        }
    }

    public void add(int source, int target, double weight) {
        int width = x.length;
        if (!grounding.isFlat()) {
            for (int column = 0; column < width; column++) {
                grounding.addFlow(source, target, weight * grounding.drop(source, target, x[column]), sums[column]);
            }
            return;
        }
        double[] from = byNode[source];
        double[] to = byNode[target];
        for (int column = 0; column < width; column++) {
            double flow = weight * (from[column] - to[column]);
            from[width + column] += flow;
            to[width + column] -= flow;
        }
    }

    public void addTo(double[][] y) {
        for (int column = 0; column < x.length; column++) {
            for (int node = 0; node < y[column].length; node++) {
                y[column][node] += grounding.isFlat() ? byNode[node][x.length + column] : sums[column][node];
            }
        }
    }
}
