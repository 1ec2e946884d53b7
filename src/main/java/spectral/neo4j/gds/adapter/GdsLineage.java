package spectral.neo4j.gds.adapter;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.neo4j.gds.core.loading.GraphStoreCatalogEntry;

/** What a projection shares with the graphs that are filtered or sampled from it. It lasts as long as one of them. */
final class GdsLineage {
    // By the projection's configuration, which each derived graph's leads back to.
    private static final Map<Object, GdsLineage> ALL = Collections.synchronizedMap(new WeakHashMap<>());

    // Each type that Spectral has added, with its property.
    final Map<String, String> addedTypes = new ConcurrentHashMap<>();
    // It stays 0 if the projection was dropped before it was seen, and every delete then counts as later.
    volatile long projectedAtMillis;

    private GdsLineage() {}

    static GdsLineage of(GraphStoreCatalogEntry entry) {
        Object original = originalOf(entry.config());
        GdsLineage lineage = ALL.computeIfAbsent(original, any -> new GdsLineage());
        if (original.equals(entry.config())) {
            lineage.projectedAtMillis =
                    entry.graphStore().creationTime().toInstant().toEpochMilli();
        }
        return lineage;
    }

    /** Through reflection, since each way of deriving a graph declares the method anew. */
    private static Object originalOf(Object config) {
        Object original = config;
        try {
            while (true) {
                original = original.getClass().getMethod("originalConfig").invoke(original);
            }
        } catch (NoSuchMethodException notDerived) {
            return original;
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("The origin of a derived graph cannot be read.", e);
        }
    }
}
