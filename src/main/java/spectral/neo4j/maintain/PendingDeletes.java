package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The weights that relationships get while their deletion is committing. Neo4j locks a deleted relationship against
 * property changes only after the listeners have run, so the weight that a listener reads may not be its last.
 */
final class PendingDeletes {
    private final Set<Deletion> deletions = ConcurrentHashMap.newKeySet();

    /** One transaction's deletions. */
    final class Deletion implements AutoCloseable {
        private final LongSet ids;
        private final Long2DoubleMap newWeights = new Long2DoubleOpenHashMap(0);

        private Deletion(long[] ids) {
            this.ids = new LongOpenHashSet(ids);
        }

        synchronized double lastWeight(long id, double weightRead) {
            return newWeights.getOrDefault(id, weightRead);
        }

        @Override
        public void close() {
            deletions.remove(this);
        }

        private synchronized void reweighed(long id, double weight) {
            if (ids.contains(id)) {
                newWeights.put(id, weight);
            }
        }
    }

    /** Must come before their weights are read. */
    Deletion announce(long[] ids) {
        Deletion deletion = new Deletion(ids);
        deletions.add(deletion);
        return deletion;
    }

    /** Must come while the relationship is still locked. */
    void reweighed(long id, double weight) {
        deletions.forEach(deletion -> deletion.reweighed(id, weight));
    }
}
