package spectral.neo4j.procedures;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import spectral.community.Communities;
import spectral.community.FreeIds;
import spectral.community.SeedLists;
import spectral.graph.Hashing;
import spectral.neo4j.call.Call;

/**
 * The community ids that a call may not give out: all seeds, and whatever the nodes outside its graph hold in the property that it writes.
 */
record HeldIds(
        Call call, @Nullable String seedProperty, @Nullable String writeProperty, SeedLists seeds) {
    FreeIds scan() {
        boolean apart = writeProperty != null && !writeProperty.equals(seedProperty);
        LongAccumulator free =
                new LongAccumulator((first, id) -> Math.max(first, Communities.firstIdAfter(LongStream.of(id))), 0);
        // By seed: the nodes outside that hold it in the written property, less those that have it as their seed too.
        Long2LongOpenHashMap strangers = new Long2LongOpenHashMap();
        if (!apart) {
            return () -> {
                forEach(seedProperty, (id, node) -> free.accumulate(id));
                return free.get();
            };
        }
        forEach(writeProperty, (id, node) -> {
            if (isOutside(node)) {
                free.accumulate(id);
                strangers.addTo(seeds.contains(id) ? id : Long.MIN_VALUE, Hashing.hash(0, node));
            }
        });
        forEach(seedProperty, (id, node) -> {
            free.accumulate(id);
            if (strangers.containsKey(id) && isOutside(node)) {
                strangers.addTo(id, -Hashing.hash(0, node));
            }
        });
        return new FreeIds() {
            @Override
            public long first() {
                return free.get();
            }

            @Override
            public boolean isTaken(long id) {
                return strangers.get(id) != 0;
            }
        };
    }

    private void forEach(@Nullable String property, SeedProperty.Holders holders) {
        if (property != null) {
            new SeedProperty(property).forEachAnywhere(call.properties(), holders);
        }
    }

    private boolean isOutside(long node) {
        return Arrays.binarySearch(call.input().nodeIds(), node) < 0;
    }
}
