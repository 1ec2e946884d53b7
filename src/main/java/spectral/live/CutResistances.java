package spectral.live;

import static spectral.graph.Pairs.first;
import static spectral.graph.Pairs.second;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import spectral.memory.Arena;

/**
 * Estimates how much of each edge's resistance is due to thin cuts, beyond what the degrees of its ends explain. That is the edge's
 * <em>part</em>, and it is read from the last {@link EndEmbedding}.
 *
 * <p>The embedding knows nothing of ends that arrived after it was made. Such an end is given the position of its first neighbour, and
 * the edge to that neighbour is assumed to be a bridge, as is an edge between two components. A bridge is stored as a negative part,
 * whose size is its leverage. It stays one until the next embedding, so that the sample cannot lose a new cluster's only tie.
 *
 * <p>There is one exception. Most new groups, such as orders, have only known members, and so connect nothing new. A new group's first
 * membership therefore becomes a bridge only if an unknown member joins that group.
 */
final class CutResistances {
    // No leverage is above 1, and scores count a cut four times.
    private static final double HIGHEST_LEVERAGE = 4;
    private static final double BRIDGE = -1;

    private final SampledEdges graph;
    private final CompactDoubles parts;
    private final NumberSet estimated;
    // Each end's point. A component that is younger than the embedding has a label below NONE instead.
    private IntArrayList places = new IntArrayList();
    private final LongOpenHashSet joinedComponents = new LongOpenHashSet();
    // By the end of a new group that has only known members: the membership that gave it its place.
    private final Int2IntOpenHashMap founders = new Int2IntOpenHashMap();
    private final IntConsumer raised;
    private @Nullable EndEmbedding embedding;
    private int nextLabel;

    /** {@code raised} hears of an edge that becomes a bridge through the estimate of another. */
    public CutResistances(Arena arena, SampledEdges graph, IntConsumer raised) {
        this.raised = raised;
        this.graph = graph;
        parts = new CompactDoubles(arena);
        estimated = new NumberSet(arena);
    }

    /** Of an edge of this weight, whose ends have this resistance by their degrees. */
    static double leverage(double weight, double local, double part) {
        return weight == 0 ? 0 : Math.min(HIGHEST_LEVERAGE, weight * local + (part < 0 ? -part : weight * part));
    }

    public boolean hasEmbedding() {
        return embedding != null;
    }

    public double part(int edge) {
        return parts.get(edge);
    }

    /** What the last embedding says of an edge that it knows, which may keep an older part as long as that changes little. */
    public double latestPart(int edge) {
        int first = placeOf(first(graph.edges().pair(edge)));
        int second = placeOf(second(graph.edges().pair(edge)));
        return first >= 0 && second >= 0 && componentOf(first) == componentOf(second) ? between(first, second) : 0;
    }

    /** The parts stay as they are, until each edge is {@linkplain #estimate estimated}. */
    public void adopt(EndEmbedding fresh) {
        embedding = fresh;
        places = IntArrayList.wrap(fresh.points());
        nextLabel = EndEmbedding.NONE - 1;
        joinedComponents.clear();
        founders.clear();
        estimated.clear();
    }

    /** Gives the edge a part from this embedding, if it has none yet and {@code worthIt} agrees. Returns whether it did. */
    public boolean estimate(int edge, DoublePredicate worthIt) {
        if (!estimated.add(edge)) {
            return false;
        }
        double part = freshPart(edge);
        boolean changes = worthIt.test(part);
        if (changes) {
            parts.set(edge, CompactDoubles.round(part));
        }
        return changes;
    }

    /** For an edge that is gone. Its number may come back for another, and so may that of an end with no edge left. */
    public void forget(int edge) {
        estimated.remove(edge);
        founders.remove(second(graph.edges().pair(edge)), edge);
        for (int end :
                new int[] {first(graph.edges().pair(edge)), second(graph.edges().pair(edge))}) {
            if (graph.size(end) == 0 && end < places.size()) {
                places.set(end, EndEmbedding.NONE);
            }
        }
    }

    private double freshPart(int edge) {
        int firstEnd = first(graph.edges().pair(edge));
        int secondEnd = second(graph.edges().pair(edge));
        while (places.size() <= Math.max(firstEnd, secondEnd)) {
            places.add(EndEmbedding.NONE);
        }
        int first = places.getInt(firstEnd);
        int second = places.getInt(secondEnd);
        if (first == EndEmbedding.NONE || second == EndEmbedding.NONE) {
            int place = first != EndEmbedding.NONE ? first : second != EndEmbedding.NONE ? second : nextLabel--;
            places.set(firstEnd, place);
            places.set(secondEnd, place);
            if (graph.kind().hasGroups() && first != EndEmbedding.NONE) {
                founders.put(secondEnd, edge);
                return 0;
            }
            raiseFounder(secondEnd);
            return BRIDGE;
        }
        int firstComponent = componentOf(first);
        int secondComponent = componentOf(second);
        if (firstComponent == secondComponent) {
            return between(first, second);
        }
        long join = (long) Math.min(firstComponent, secondComponent) << 32
                | Integer.toUnsignedLong(Math.max(firstComponent, secondComponent));
        return joinedComponents.add(join) ? -HIGHEST_LEVERAGE : BRIDGE;
    }

    private int placeOf(int end) {
        return end < places.size() ? places.getInt(end) : EndEmbedding.NONE;
    }

    private int componentOf(int place) {
        return place < 0
                ? place
                : Objects.requireNonNull(embedding).components().find(place);
    }

    private double between(int first, int second) {
        return Objects.requireNonNull(embedding).between(first, second);
    }

    private void raiseFounder(int groupEnd) {
        if (founders.containsKey(groupEnd)) {
            int founder = founders.remove(groupEnd);
            parts.set(founder, BRIDGE);
            raised.accept(founder);
        }
    }
}
