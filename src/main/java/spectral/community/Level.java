package spectral.community;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SparseSums;

/**
 * One level of the Leiden method's aggregation: the weights between its units, which are nodes or sets of nodes. It lives in a job's
 * arena.
 */
sealed interface Level permits EdgeLevel, StarLevel {
    /** The first level, on a {@linkplain Reducible#equivalent stored graph} whose centres come after the units. */
    static Level of(Job job, Graph graph, int units) {
        return graph.nodeCount() == units
                ? new EdgeLevel(job, graph)
                : new StarLevel(job, graph, units, Arrays.copyOfRange(graph.degrees(), units, graph.nodeCount()));
    }

    /** Communities are numbered below the size of {@code scratch}. */
    void beginPass(Job job, int[] communities, SparseSums scratch);

    /**
     * Adds the unit's exact weight to its own community, without itself, and to others that are worth a look.
     *
     * @param cost what joining a community would cost it
     */
    void tally(int unit, int[] communities, IntToDoubleFunction cost, SparseSums weights);

    void move(int unit, int from, int to);

    /** Whether {@link #disturb} works. */
    boolean listsNeighbours();

    /**
     * For a unit that has moved to this community: lowers the lead of each neighbour outside it by the most that the
     * move can have cost that.
     */
    void disturb(int unit, int[] communities, double[] leads);

    /** The weight of all edges between different communities. */
    double between(Job job, int[] communities, SparseSums scratch);

    /**
     * One for the wanted communities, whose tallies miss nothing inside them for the sake of what lies outside. It may
     * serve a thread beside another.
     */
    Level within(Job job, int[] communities, IntPredicate wanted);

    /** The connected pieces of these communities. */
    Components pieces(Job job, int[] communities);

    /** With each unit replaced by one of {@code count} larger ones. */
    Level merged(Job job, int[] larger, int count);

    /** One community by itself, with its own edges. {@code places} gives each unit's place among those of its community. */
    Level induced(Job job, int[] units, int[] communities, int[] places);

    double[] degrees();
}
