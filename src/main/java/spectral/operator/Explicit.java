package spectral.operator;

import spectral.api.Internal;
import spectral.graph.Graph;

/** A graph whose edges are all in memory. */
@Internal
public interface Explicit extends Reducible {
    Graph edges();

    @Override
    default Graph equivalent() {
        return edges();
    }
}
