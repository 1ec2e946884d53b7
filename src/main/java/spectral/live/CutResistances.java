package spectral.live;

import static spectral.live.Adjacency.first;
import static spectral.live.Adjacency.second;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Objects;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;
import spectral.memory.Arena;
import spectral.memory.DoubleArray;

/**
 * For each edge of a {@link HeldGraph}, the <em>part</em> of its resistance that comes from thin cuts, by the last {@link EndEmbedding}.
 *
 * <p>An end that the embedding does not know takes the place of its first neighbour. The edge to that, and one between components, is a
 * bridge as far as anyone knows. Its part is then negative, and stands for a leverage of that size. Only a fresh embedding lowers it, so a
 * young cluster keeps its bridge.
 */
final class CutResistances {
    // No leverage is above 1, and scores count a cut four times.
    private static final double HIGHEST_LEVERAGE = 4;
    private static final double BRIDGE = -1;

    private final HeldGraph graph;
    private final DoubleArray parts;
    private final Flags estimated;
    // Each end's point. A component that is younger than the embedding has a label below NONE instead.
    private IntArrayList places = new IntArrayList();
    private final LongOpenHashSet joinedComponents = new LongOpenHashSet();
    private @Nullable EndEmbedding embedding;
    private int nextLabel;

    CutResistances(Arena arena, HeldGraph graph) {
        this.graph = graph;
        parts = arena.doubles(0);
        estimated = new Flags(arena);
    }

    /** Of an edge of this weight, whose ends have this resistance by their degrees. */
    static double leverage(double weight, double local, double part) {
        return weight == 0 ? 0 : Math.min(HIGHEST_LEVERAGE, weight * local + (part < 0 ? -part : weight * part));
    }

    boolean hasEmbedding() {
        return embedding != null;
    }

    double part(int edge) {
        return edge < parts.length() ? parts.get(edge) : 0;
    }

    /** The parts stay as they are, until each edge is {@linkplain #estimate estimated}. */
    void adopt(EndEmbedding fresh) {
        embedding = fresh;
        places = IntArrayList.wrap(fresh.points());
        nextLabel = EndEmbedding.NONE - 1;
        joinedComponents.clear();
        estimated.clear();
    }

    /** Gives the edge a part from this embedding, if it has none yet and {@code worthIt} agrees. Returns whether it did. */
    boolean estimate(int edge, DoublePredicate worthIt) {
        if (!estimated.add(edge)) {
            return false;
        }
        double part = partBetween(
                first(graph.edges().pair(edge)), second(graph.edges().pair(edge)));
        boolean changes = worthIt.test(part);
        if (changes) {
            parts.growTo(edge + 1L);
            parts.set(edge, part);
        }
        return changes;
    }

    /** For an edge that is gone. Its number may come back for another, and so may that of an end with no edge left. */
    void forget(int edge) {
        estimated.remove(edge);
        for (int end :
                new int[] {first(graph.edges().pair(edge)), second(graph.edges().pair(edge))}) {
            if (graph.size(end) == 0 && end < places.size()) {
                places.set(end, EndEmbedding.NONE);
            }
        }
    }

    private double partBetween(int firstEnd, int secondEnd) {
        while (places.size() <= Math.max(firstEnd, secondEnd)) {
            places.add(EndEmbedding.NONE);
        }
        int first = places.getInt(firstEnd);
        int second = places.getInt(secondEnd);
        if (first == EndEmbedding.NONE || second == EndEmbedding.NONE) {
            int place = first != EndEmbedding.NONE ? first : second != EndEmbedding.NONE ? second : nextLabel--;
            places.set(firstEnd, place);
            places.set(secondEnd, place);
            return BRIDGE;
        }
        EndEmbedding known = Objects.requireNonNull(embedding);
        int firstComponent = first < 0 ? first : known.components().find(first);
        int secondComponent = second < 0 ? second : known.components().find(second);
        if (firstComponent == secondComponent) {
            return known.between(first, second);
        }
        long join = (long) Math.min(firstComponent, secondComponent) << 32
                | Integer.toUnsignedLong(Math.max(firstComponent, secondComponent));
        return joinedComponents.add(join) ? -HIGHEST_LEVERAGE : BRIDGE;
    }
}
