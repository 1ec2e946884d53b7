package spectral.sparsify;

import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Mixing;
import spectral.linalg.NormalizedRows;
import spectral.linalg.RowMatrix;
import spectral.operator.GraphOperator;
import spectral.operator.WithEdgeList;

/**
 * The graph G as the certificates of several samples share it. It makes at most one copy for quicker passes, in doubles or
 * in floats, whichever is asked for first. That lives in the owner's arena.
 */
final class MeasuredGraph {
    // Up to here, the floats of a graph that is itself a copy take no more memory than sampling it does anyway.
    private static final int MOST_EDGES_PER_NODE_OF_COPY = 36;

    private final Job owner;
    private final GraphOperator plain;
    private final boolean isCopy;
    private final @Nullable Mixing mixing;
    private @Nullable GraphOperator inDoubles;
    private @Nullable NormalizedRows inFloats;

    MeasuredGraph(Job owner, GraphOperator plain) {
        this(owner, plain, false, null);
    }

    /**
     * @param isCopy whether the graph is itself a renumbered copy. A further one in doubles would raise the peak of memory
     * @param mixing what is known of all graphs near this one, if its samples will be near it
     */
    MeasuredGraph(Job owner, GraphOperator plain, boolean isCopy, @Nullable Mixing mixing) {
        this.isCopy = isCopy;
        this.mixing = mixing;
        this.owner = owner;
        this.plain = plain;
    }

    GraphOperator plain() {
        return plain;
    }

    @Nullable
    Mixing mixing() {
        return mixing;
    }

    GraphOperator inDoubles() {
        if (inDoubles == null) {
            inDoubles = inFloats == null && !isCopy ? plain.forManyPasses(owner) : plain;
        }
        return inDoubles;
    }

    /** The edges, if they are or can be copied into floats. */
    @Nullable
    Graph edgesForFloats() {
        if (!(plain instanceof WithEdgeList stored)) {
            return null;
        }
        boolean mayCopy = inDoubles == null
                && (!isCopy || plain.edgeCount() <= (long) MOST_EDGES_PER_NODE_OF_COPY * plain.nodeCount())
                && RowMatrix.isWorthwhile(owner, stored.edges(), NormalizedRows.BYTES_PER_EDGE);
        return inFloats != null || mayCopy ? stored.edges() : null;
    }

    NormalizedRows inFloats(Graph edges, double[] scales) {
        if (inFloats == null) {
            inFloats = new NormalizedRows(owner, edges, scales);
        }
        return inFloats;
    }
}
