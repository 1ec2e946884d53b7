package spectral.operator;

import java.util.Arrays;
import spectral.graph.Graph;

/** A graph whose resistances and potentials are those of a stored one. */
public interface WithEquivalent extends WithNeighbourhoods {
    /**
     * The operator's nodes, and after them the centres of stars. A star stands for a clique, in which two nodes have
     * the product of their weights over the star's total between them. There are either no centres, or no edges but
     * theirs.
     */
    Graph equivalent();

    /** Demands at the user's nodes, as demands at those of the equivalent graph. */
    default double[] spread(double[] demands) {
        return Arrays.copyOf(demands, equivalent().nodeCount());
    }

    /** The way back, for potentials. The user's nodes come first. */
    default double[] gather(double[] potentials) {
        return potentials;
    }
}
