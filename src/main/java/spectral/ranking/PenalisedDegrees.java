package spectral.ranking;

import java.util.stream.IntStream;

/** Degrees d with their powers d^(1 − β), for a popularity penalty β. A solution times those is a score. */
record PenalisedDegrees(double[] plain, double penalty, double[] penalised, int[] nodesWithEdges) {
    static PenalisedDegrees of(double[] degrees, double penalty) {
        int[] nodes = IntStream.range(0, degrees.length)
                .filter(node -> degrees[node] > 0)
                .toArray();
        double[] penalised = new double[degrees.length];
        for (int node : nodes) {
            penalised[node] = Ranking.power(degrees[node], 1 - penalty);
        }
        return new PenalisedDegrees(degrees, penalty, penalised, nodes);
    }

    /** Of any positive degree. */
    double largestPower(double exponent) {
        double extreme = nodesWithEdges.length == 0 ? 1 : plain[nodesWithEdges[0]];
        for (int node : nodesWithEdges) {
            extreme = (plain[node] > extreme) == (exponent > 0) ? plain[node] : extreme;
        }
        return Ranking.power(extreme, exponent);
    }
}
