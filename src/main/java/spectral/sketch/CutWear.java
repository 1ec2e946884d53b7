package spectral.sketch;

import spectral.linalg.Kernels;
import spectral.resistance.SamplingScores;

/**
 * Watches how far deletes have worn down any one cut since a decode. Inserts only lower resistances, and need no watch.
 *
 * <p>A deleted edge adds its leverage on cuts to a small matrix, along its direction in the embedding. Edges across one
 * cut point the same way and add up. Even wear gives a share of the whole sample's matrix, and scattered edges point
 * anywhere. What is left beyond those two is the sum of the squared wear of single cuts. This is a heuristic.
 */
final class CutWear {
    private static final int SIZE = SamplingScores.BLOCKS * Kernels.WIDTH;
    // Scores count a cut four times, so this is a quarter of one.
    private static final double MOST_WEAR = 1;
    // Even wear of a quarter raises the sampling error by 15%, and of a tenth by 5%, as it goes with the rate's root.
    private static final double MOST_SHARE = 0.25;
    private static final double SHARE_WORTH_A_DECODE = 0.1;
    // Beyond this, probability could hide the loss of half a cut.
    private static final double SCATTER_WORTH_A_DECODE = 2;

    private final Resistances resistances;
    private final double[] ofWhole = new double[SIZE * SIZE];
    private final double[] ofLost = new double[SIZE * SIZE];
    private final double[] direction = new double[SIZE];
    private final double[] atNodes;
    private double whole;
    private double lost;
    private double squaresAtNodes;
    private boolean nodeCarriedACut;

    CutWear(Resistances resistances) {
        this.resistances = resistances;
        atNodes = new double[resistances.degrees().length];
    }

    /** For each edge of the fresh sample. */
    void start(int low, int high, double weight) {
        whole += add(low, high, weight, ofWhole);
    }

    void lose(int low, int high, double weight) {
        double leverage = add(low, high, weight, ofLost);
        lost += leverage;
        loseAt(low, leverage);
        loseAt(high, leverage);
    }

    Fitness fitness() {
        double squares = 0;
        for (int i = 0; i < ofLost.length; i++) {
            double uneven = ofLost[i] - lost / Math.max(MOST_WEAR, whole) * ofWhole[i];
            squares += uneven * uneven;
        }
        // Half as much again as is expected from each edge, which counts at two nodes.
        double scatter = 1.5 * squaresAtNodes / 2;
        if (nodeCarriedACut
                || !(squares - scatter <= MOST_WEAR * MOST_WEAR)
                || lost > Math.max(MOST_WEAR / 2, MOST_SHARE * whole)) {
            return Fitness.UNSAFE;
        }
        return scatter > SCATTER_WORTH_A_DECODE || lost > Math.max(MOST_WEAR / 4, SHARE_WORTH_A_DECODE * whole)
                ? Fitness.WORN
                : Fitness.GOOD;
    }

    /** Returns the leverage. */
    private double add(int low, int high, double weight, double[] matrix) {
        double leverage = weight * resistances.ofCuts(low, high);
        resistances.scores().direction(low, high, direction);
        for (int row = 0; row < SIZE; row++) {
            double factor = leverage * direction[row];
            for (int column = 0; column < SIZE; column++) {
                matrix[row * SIZE + column] += factor * direction[column];
            }
        }
        return leverage;
    }

    private void loseAt(int node, double leverage) {
        squaresAtNodes += leverage * (2 * atNodes[node] + leverage);
        atNodes[node] += leverage;
        nodeCarriedACut |= atNodes[node] > MOST_WEAR;
    }
}
