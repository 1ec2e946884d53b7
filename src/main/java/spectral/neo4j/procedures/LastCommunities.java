package spectral.neo4j.procedures;

import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.api.KernelTransaction;
import spectral.community.SeedLists;
import spectral.graph.Hashing;
import spectral.neo4j.call.Call;
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphSelection;
import spectral.neo4j.maintain.CommunityRecords;

/**
 * Compares a call's communities with those that were last written to a property, by digests of their members.
 *
 * @param subject the property, and the graph that it is of
 */
record LastCommunities(Call call, String subject) {
    static LastCommunities of(Call call, GraphConfig keys, String property) {
        GraphConfig graph = call.context().definition(keys);
        GraphSelection selection = graph.selection();
        // A window of time or of ratings that has moved is still the same graph.
        Map<String, Object> conditions =
                new TreeMap<>(Objects.requireNonNullElse(selection.filter().describe(), Map.of()));
        conditions.values().removeIf(condition -> condition instanceof Map<?, ?>);
        CooccurrenceConfig groups = graph.cooccurrence();
        return new LastCommunities(
                call,
                List.of(
                                property,
                                new TreeSet<>(selection.types()),
                                new TreeSet<>(selection.labels()),
                                conditions,
                                groups == null ? "" : groups.members(),
                                String.valueOf(graph.graphName()))
                        .toString());
    }

    @Nullable
    Long2LongMap read() {
        return records().read(subject);
    }

    /** In ascending order: the ids that are new or gone, or whose members differ. A member that lacks the id as its seed is new, whatever its node id. */
    long[] changedSince(Long2LongMap last, IntFunction<long[]> ids, SeedLists seeds) {
        Long2LongMap now = digests(ids);
        LongSet changed = new LongOpenHashSet();
        for (int node = 0; node < call.nodeCount(); node++) {
            long[] before = seeds.idsOf(node);
            long[] after = ids.apply(node);
            for (int at = 0; at < after.length; at++) {
                int place = LongArrayList.wrap(before).indexOf(after[at]);
                // A list of the right ids in a wrong order has been edited.
                if (place < 0
                        || (place != at
                                && LongOpenHashSet.toSet(LongStream.of(before))
                                        .equals(LongOpenHashSet.toSet(LongStream.of(after))))) {
                    changed.add(after[at]);
                }
            }
        }
        LongStream.concat(now.keySet().longStream(), last.keySet().longStream())
                .filter(id -> now.get(id) != last.get(id))
                .forEach(changed::add);
        return changed.longStream().sorted().toArray();
    }

    void save(IntFunction<long[]> ids) {
        KernelTransaction caller = call.context().kernel();
        if (caller.dataRead().transactionStateHasChanges()) {
            records().saveOnCommit(caller, subject, digests(ids));
        } else {
            records().save(subject, digests(ids));
        }
    }

    private Long2LongMap digests(IntFunction<long[]> ids) {
        Long2LongOpenHashMap digests = new Long2LongOpenHashMap();
        for (int node = 0; node < call.nodeCount(); node++) {
            for (long id : ids.apply(node)) {
                digests.addTo(id, Hashing.hash(1, call.nodeId(node)));
            }
        }
        return digests;
    }

    private CommunityRecords records() {
        return call.context().part(CommunityRecords.class);
    }
}
