package spectral.sketch;

import it.unimi.dsi.fastutil.longs.Long2LongAVLTreeMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.Pairs;
import spectral.memory.Arena;
import spectral.memory.LongList;

/**
 * A sketch that takes changes even while another thread decodes it. Those go to a second sketch and to a log, and as
 * sketches add, each node can still be read as it is now.
 */
public final class FreezableSketch implements EdgeUpdates {
    private static final int WORDS = 4;

    private final Arena arena;
    private final GraphSketch settled;
    private @Nullable Recent recent;
    private long wordsThawed;

    private record Recent(GraphSketch sketch, LongList log) {}

    /** All of a node's entries from the floor up. */
    record Listing(int floor, List<Entry> entries) {}

    /** What comes while it is frozen lives in the arena. */
    public FreezableSketch(Arena arena, GraphSketch settled) {
        this.arena = arena;
        this.settled = settled;
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        if (recent == null) {
            settled.change(id, source, target, oldWeight, newWeight);
            return;
        }
        recent.sketch.change(id, source, target, oldWeight, newWeight);
        recent.log.add(id);
        recent.log.add(Pairs.of(source, target));
        recent.log.add(Double.doubleToRawLongBits(oldWeight));
        recent.log.add(Double.doubleToRawLongBits(newWeight));
    }

    /** The sketch that was given does not change until it is thawed. */
    public void freeze() {
        settled.flush();
        recent = new Recent(new GraphSketch(arena, settled.options()), new LongList(arena));
    }

    /** Gives the changes since the freeze to the sketch, and to whatever was made from it meanwhile. */
    public void thaw(EdgeUpdates latecomer) {
        Recent missed = recent;
        recent = null;
        if (missed != null) {
            missed.sketch.close();
            try (LongList log = missed.log) {
                replay(log, log.size(), latecomer);
            }
        }
        wordsThawed = 0;
    }

    /** The same for the oldest changes alone. Returns false, and does nothing, unless more than so many wait. */
    public boolean thawSome(long count, EdgeUpdates latecomer) {
        Recent missed = recent;
        if (missed == null || missed.log.size() - wordsThawed <= WORDS * count) {
            return false;
        }
        replay(missed.log, wordsThawed + WORDS * count, (id, source, target, oldWeight, newWeight) -> {
            missed.sketch.change(id, source, target, /* oldWeight= */ newWeight, /* newWeight= */ oldWeight);
            latecomer.change(id, source, target, oldWeight, newWeight);
        });
        return true;
    }

    public double degree(int node) {
        double degree = 0;
        for (int level = lowestLevel(node), highest = highestLevel(node); level <= highest; level++) {
            long units =
                    settled.degreeUnits(node, level) + (recent == null ? 0 : recent.sketch.degreeUnits(node, level));
            degree += Entry.degreeOf(units, level);
        }
        return degree;
    }

    /** From the top level down, as far as the node's own slots can be listed. */
    Listing list(int node) {
        List<Entry> entries = new ArrayList<>();
        for (int level = highestLevel(node); level >= lowestLevel(node); level--) {
            Long2LongAVLTreeMap amounts = new Long2LongAVLTreeMap();
            if (!settled.list(node, level, amounts::addTo)
                    || (recent != null && !recent.sketch.list(node, level, amounts::addTo))) {
                return new Listing(level + 1, entries);
            }
            for (Long2LongMap.Entry found : amounts.long2LongEntrySet()) {
                if (found.getLongValue() > 0) {
                    entries.add(new Entry(found.getLongKey(), level, found.getLongValue()));
                }
            }
        }
        return new Listing(Recovery.BOTTOM, entries);
    }

    private void replay(LongList log, long end, EdgeUpdates also) {
        for (; wordsThawed < end; wordsThawed += WORDS) {
            long id = log.get(wordsThawed);
            long ends = log.get(wordsThawed + 1);
            double oldWeight = Double.longBitsToDouble(log.get(wordsThawed + 2));
            double newWeight = Double.longBitsToDouble(log.get(wordsThawed + 3));
            settled.change(id, Pairs.first(ends), Pairs.second(ends), oldWeight, newWeight);
            also.change(id, Pairs.first(ends), Pairs.second(ends), oldWeight, newWeight);
        }
    }

    private int lowestLevel(int node) {
        return Math.min(settled.lowestLevel(node), recent == null ? Short.MAX_VALUE : recent.sketch.lowestLevel(node));
    }

    private int highestLevel(int node) {
        return Math.max(
                settled.highestLevel(node), recent == null ? Short.MIN_VALUE : recent.sketch.highestLevel(node));
    }
}
