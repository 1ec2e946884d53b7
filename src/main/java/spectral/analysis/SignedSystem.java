package spectral.analysis;

import java.util.function.IntFunction;
import spectral.graph.InputException;
import spectral.graph.SignedGraph;
import spectral.linalg.Grounding;

/**
 * A symmetric diagonally dominant system, solved on its graph's cover as Gremban does.
 *
 * <p>A component is <em>balanced</em> if its nodes fall into two factions, with positive ties inside them and negative ones
 * between. With no diagonal it is singular: its cover falls in two, and the factions' demands must have equal sums.
 */
final class SignedSystem {
    private static final double MOST_IMBALANCE = 1e-9;

    private SignedSystem() {}

    /** The grounding is that of the cover, with or without a ground after its nodes. */
    public static void requireSolvable(Grounding grounding, double[] demands, IntFunction<String> names) {
        double[] sums = new double[2 * demands.length + 1];
        double[] sizes = new double[sums.length];
        double[] copies = SignedGraph.unfold(demands);
        for (int copy = 0; copy < copies.length; copy++) {
            sums[grounding.rootOf(copy)] += copies[copy];
            sizes[grounding.rootOf(copy)] += Math.abs(copies[copy]);
        }
        for (int node = 0; node < demands.length; node++) {
            int root = grounding.rootOf(2 * node);
            if (root != grounding.rootOf(2 * node + 1) && Math.abs(sums[root]) > MOST_IMBALANCE * sizes[root]) {
                throw new InputException(
                        "The component of node " + names.apply(node)
                                + " is balanced: it splits into two factions, with only negative ties between them. The demands of both must then have the same sum, but that node's faction has "
                                + sums[root] + " more. Even them out, or add a diagonal.",
                        InputException.Parameter.DIAGONAL);
            }
        }
    }
}
