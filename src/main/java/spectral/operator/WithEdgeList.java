package spectral.operator;

import java.util.function.Supplier;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.RowMatrix;

/** A graph whose edges are all in memory. */
public interface WithEdgeList extends WithEquivalent {
    Graph edges();

    @Override
    default Graph equivalent() {
        return edges();
    }

    @Override
    default double weightBetween(int source, int target) {
        return edges().weightBetween(source, target);
    }

    @Override
    default Supplier<Neighbourhoods> neighbourhoods(Job job) {
        Neighbourhoods rows = new StoredNeighbourhoods(edges(), RowMatrix.ofLowerEnds(job, edges()));
        return () -> rows;
    }
}
