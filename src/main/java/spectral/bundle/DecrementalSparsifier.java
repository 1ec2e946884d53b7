package spectral.bundle;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.IntArray;
import spectral.memory.LongMap;

/**
 * A sparsifier of a set of edges that only shrinks: a chain of {@link DecrementalBundle}s, each of which hands a quarter
 * of what it leaves out to the next.
 *
 * <p>An edge enters the chain at the {@linkplain WeightPart#level level} of its weight. One that is handed on weighs four
 * times as much, which is the weight of the next level. So the edges of a level weigh alike, and one chain serves all
 * weights. An edge's coin for each level is fixed, and no spanner looks at it.
 *
 * <p>It owns a scope of the job.
 */
final class DecrementalSparsifier implements AutoCloseable {
    private static final int NOT_HANDED_ON = -1;

    private final Job scope;
    private final EdgeTable table;
    private final IntArray places;
    private final int spanners;
    private final long seed;

    // A level whose bundle holds all of its edges has nothing to repair, and is not stored.
    private final Int2ObjectMap<Level> levels = new Int2ObjectOpenHashMap<>();

    // For each edge in a bundle, how often it was handed on.
    private final LongMap kept;

    /** For each place in a level: the table's edge, and its place in the next level. */
    private record Level(IntArray edges, IntArray onward, DecrementalBundle bundle) {}

    /** Sets {@code places} for these edges, and reads it when they are deleted. */
    DecrementalSparsifier(Job job, EdgeTable table, IntArray edges, IntArray places, int spanners, long seed) {
        this.table = table;
        this.places = places;
        this.spanners = spanners;
        this.seed = seed;
        scope = job.scope();
        try (Job scratch = job.scope()) {
            kept = new LongMap(scope.arena());
            buildLevels(scratch, EdgeOrder.sort(scratch, (int) edges.length(), edges::get, this::entryLevel));
        } catch (RuntimeException failure) {
            scope.close();
            throw failure;
        }
    }

    long keptCount() {
        return kept.size();
    }

    void forEachKept(IntConsumer edges) {
        kept.forEach((edge, handedOn) -> edges.accept((int) edge));
    }

    /** 0 for an edge that is not kept. */
    double keptWeight(int edge) {
        long handedOn = kept.get(edge);
        return handedOn == LongMap.ABSENT ? 0 : Math.scalb(table.get(edge).weight(), 2 * (int) handedOn);
    }

    /** The table must still have the edge, at the level that it came with. */
    void delete(int edge, IntConsumer gainedEdges) {
        kept.remove(edge);
        IntList leaving = IntArrayList.of(places.get(edge));
        for (int number = entryLevel(edge); !leaving.isEmpty() && levels.containsKey(number); number++) {
            Level level = levels.get(number);
            for (int gained : level.bundle.delete(leaving).toIntArray()) {
                keep(level.edges.get(gained), number);
                gainedEdges.accept(level.edges.get(gained));
                leaving.add(gained);
            }
            leaving = recall(level, leaving);
        }
    }

    @Override
    public void close() {
        scope.close();
    }

    /** Takes back those of the places that were handed on, and returns where they were in the next level. */
    private static IntList recall(Level level, IntList leaving) {
        IntList next = new IntArrayList();
        leaving.forEach(place -> {
            if (level.onward.get(place) != NOT_HANDED_ON) {
                next.add(level.onward.get(place));
                level.onward.set(place, NOT_HANDED_ON);
            }
        });
        return next;
    }

    private void buildLevels(Job scratch, IntArray lightFirst) {
        IntArray handedOn = scratch.arena().ints(0);
        int number = 0;
        for (int from = 0; from < lightFirst.length() || handedOn.length() > 0; number++) {
            if (handedOn.length() == 0) {
                number = entryLevel(lightFirst.get(from));
            }
            int first = from;
            while (from < lightFirst.length() && entryLevel(lightFirst.get(from)) == number) {
                scratch.tick(from++);
            }
            buildLevel(scratch, number, from - first, at -> lightFirst.get(first + at), handedOn);
            handOn(number, handedOn);
        }
    }

    /** From the edges that enter here, and those at the given places of the level below. */
    private void buildLevel(Job scratch, int number, int entering, IntUnaryOperator entrants, IntArray handedOn) {
        Level below = levels.get(number - 1);
        int count = entering + (int) handedOn.length();
        IntUnaryOperator candidates =
                at -> at < entering ? entrants.applyAsInt(at) : below.edges.get(handedOn.get(at - entering));
        long levelSeed = Hashing.hash(seed, number);
        Job own = scope.scope();
        IntArray edges = own.arena().ints(count);
        try (IntArray order = EdgeOrder.heavyFirst(
                scratch,
                count,
                at -> Math.floorMod(table.get(candidates.applyAsInt(at)).grade(), 8),
                at -> table.get(candidates.applyAsInt(at)).randomBits(levelSeed))) {
            for (int place = 0; place < count; place++) {
                scratch.tick(place);
                int at = order.get(place);
                edges.set(place, candidates.applyAsInt(at));
                if (at < entering) {
                    places.set(edges.get(place), place);
                } else {
                    below.onward.set(handedOn.get(at - entering), place);
                }
            }
        }
        Incidence graph =
                new Incidence(own, count, place -> table.get(edges.get(place)).pair());
        DecrementalBundle bundle = new DecrementalBundle(own, graph, spanners, Hashing.derive(levelSeed, "spanners"));
        for (int place = 0; place < count; place++) {
            scratch.tick(place);
            if (bundle.layer(place) != DecrementalBundle.OUTSIDE) {
                keep(edges.get(place), number);
            }
        }
        if (bundle.holdsAll()) {
            own.close();
        } else {
            levels.put(number, new Level(edges, own.arena().ints(count), bundle));
        }
    }

    /** Fills {@code handedOn} with a quarter of the places that the level's bundle leaves out. */
    private void handOn(int number, IntArray handedOn) {
        Level level = levels.get(number);
        long coinSeed = Hashing.derive(Hashing.hash(seed, number), "quarter");
        int count = 0;
        for (int place = 0; level != null && place < level.edges.length(); place++) {
            scope.tick(place);
            level.onward.set(place, NOT_HANDED_ON);
            if (level.bundle.layer(place) == DecrementalBundle.OUTSIDE
                    && table.get(level.edges.get(place)).randomBits(coinSeed) >>> 62 == 0) {
                handedOn.growTo(count + 1L);
                handedOn.set(count++, place);
            }
        }
        handedOn.resize(count);
    }

    private void keep(int edge, int level) {
        kept.put(edge, level - entryLevel(edge));
    }

    private int entryLevel(int edge) {
        return table.get(edge).level();
    }
}
