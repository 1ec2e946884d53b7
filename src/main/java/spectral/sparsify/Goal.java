package spectral.sparsify;

import java.io.Serializable;

/** What a sparsifier is asked for: an error or a size. */
public sealed interface Goal extends Serializable {
    /** As few edges as can be found, within this ε. */
    record Epsilon(double epsilon) implements Goal {}

    /** The best ε that can be found, within this many edges. */
    record MaxEdges(long edges) implements Goal {}
}
