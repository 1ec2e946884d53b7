package spectral.operator;

import java.util.function.Supplier;
import spectral.api.Internal;
import spectral.graph.Job;

/** A graph that can be asked about single nodes and pairs. */
@Internal
public interface Local extends GraphOperator {
    /** Gives one for each thread. What they share lives in the job's arena. */
    Supplier<Neighbourhoods> neighbourhoods(Job job);

    /** The lower node comes first. */
    double weightBetween(int source, int target);

    /** The relative rounding error of a weight, below which two count as equal. */
    default double weightTolerance() {
        return 0;
    }
}
