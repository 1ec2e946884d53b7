package spectral.neo4j.maintain;

import org.jspecify.annotations.Nullable;
import spectral.neo4j.runtime.NodeDeletions;

/**
 * How far a graph or a sample has followed the store, and what it has counted there.
 *
 * @param cut it reflects all commits before this
 * @param deletions how many of the {@link NodeDeletions} it reflects
 * @param updates how many changes to relationships have been taken in
 * @param badWeight names a relationship that is skipped for its weight
 */
record InputState(
        ChangeQueue.Cut cut,
        long deletions,
        long updates,
        long relationships,
        long skipped,
        @Nullable String badWeight) {}
