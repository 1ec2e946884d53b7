package spectral.analysis;

import java.util.function.IntToDoubleFunction;
import spectral.graph.Job;

/** The weights between units, which are nodes or whole communities, as moving them needs them. It lives in a job's arena. */
sealed interface Ties permits EdgeTies, GroupTies {
    /** Communities are numbered below the size of {@code scratch}. */
    void beginPass(Job job, int[] communities, Tallies scratch);

    /**
     * Adds the unit's exact weight to its own community, without itself, and to others that are worth a look.
     *
     * @param cost what joining a community would cost it
     */
    void tally(int unit, int[] communities, IntToDoubleFunction cost, Tallies weights);

    void move(int unit, int from, int to);

    /** The weight of all edges between different communities. */
    double between(Job job, int[] communities, Tallies scratch);

    /** With each unit replaced by one of {@code count} larger ones. */
    Ties merged(Job job, int[] larger, int count);
}
