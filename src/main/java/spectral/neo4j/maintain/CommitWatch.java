package spectral.neo4j.maintain;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import spectral.neo4j.config.GraphConfig;

/**
 * A queue's standing order for the commits that change a graph.
 *
 * @param writers for an output type, the threads that write it, whose commits are no news. Null for an input
 */
record CommitWatch(
        GraphConfig graph, ChangeQueue queue, @Nullable Set<Thread> writers) {
    boolean hears(Thread thread) {
        return writers == null || !writers.contains(thread);
    }
}
