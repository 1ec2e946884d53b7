package spectral.sparsify;

import java.util.List;
import spectral.graph.Job;

/** Tells whether one end's ratio stays below a bound, by the argument of {@link Definiteness} from one or more starts. */
interface BoundTest {
    /** A wrong bound passes with a probability of at most {@code failure}. */
    void begin(Job job, double upperBound, double failure, long seed);

    Definiteness.Verdict verdict();

    /** After a refutation, a vector whose ratio passes the bound. */
    double[] witness();

    /** Those that want their products in doubles. */
    List<? extends Probe> waiting();

    /** Lets the starts rest that are still open. */
    default void end() {}
}
