package spectral.operator;

import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import spectral.graph.Job;

/** A graph that can be asked about single nodes and pairs. */
public interface WithNeighbourhoods extends GraphOperator {
    /** Gives one for each thread. What they share lives in the job's arena. */
    Supplier<Neighbourhoods> neighbourhoods(Job job);

    /** The lower node comes first. */
    double weightBetween(int source, int target);

    /** For a few nodes. A kind that can gives each with no pass over the graph. */
    default IntToDoubleFunction degreeByNode() {
        double[] degrees = degrees();
        return node -> degrees[node];
    }

    /**
     * At least the largest degree, if that, single degrees and neighbourhoods can all be had with no pass over the
     * graph. Otherwise NaN.
     */
    default double degreeBoundIfAtHand() {
        return Double.NaN;
    }

    /** Whether degrees and products are good to about 1e-13 of a degree. If not, the caller must find the graph in another form. */
    default boolean isPrecise() {
        return true;
    }

    /** The relative rounding error of a weight, below which two count as equal. */
    default double weightTolerance() {
        return 0;
    }
}
