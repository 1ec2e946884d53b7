package spectral.neo4j.maintain.follow;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import spectral.api.Internal;
import spectral.live.HeldGraph;
import spectral.memory.Arena;
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.store.EdgeShare;

/** A held graph, with the ids and counts that belong to its state. The worker changes them together, so that a reader sees whole commits. */
@Internal
public final class HeldInput {
    private final HeldGraph graph;
    private final NodeNumbers nodes;
    private long relationships;
    private long skipped;
    private long deletionsReflected;
    private boolean readable = true;

    HeldInput(Arena arena, GraphConfig config, NodeNumbers nodes) {
        this.nodes = nodes;
        CooccurrenceConfig groups = config.cooccurrence();
        graph = new HeldGraph(
                arena,
                new HeldGraph.Kind(
                        config.aggregation(),
                        groups == null ? null : groups.similarity(),
                        groups != null && groups.members() == CooccurrenceConfig.End.TARGET));
    }

    public HeldGraph graph() {
        return graph;
    }

    /** Negative for a node with no edge. */
    public int numberOf(long id) {
        int number = nodes.find(id);
        return number != NodeNumbers.UNKNOWN && graph.hasEdgeAt(number) ? number : -1;
    }

    public long deletionsReflected() {
        return deletionsReflected;
    }

    public long idOf(int number) {
        return nodes.id(number);
    }

    void change(Runnable changes, Tally tally, LongSupplier deletionsDrained) {
        graph.write(() -> {
            long before = graph.changes();
            try {
                changes.run();
            } catch (RuntimeException | Error cutShort) {
                readable &= graph.changes() == before;
                throw cutShort;
            }
            relationships = tally.relationships();
            skipped = tally.skipped();
            deletionsReflected = deletionsDrained.getAsLong();
        });
    }

    /** Empty once it is closed, or was left with half of a change. */
    <T> Optional<T> read(Function<HeldInput, T> reading) {
        return graph.read(() -> readable ? Optional.of(reading.apply(this)) : Optional.<T>empty());
    }

    /** Waits for the readers, after which its memory may be freed. */
    void close() {
        graph.write(() -> readable = false);
    }

    /** A skipped relationship counts, since it changes a summary. */
    FullGraph.Stamp stamp() {
        return new FullGraph.Stamp(graph, graph.changes(), skipped);
    }

    FullGraph.Copy copy(Arena arena) {
        HeldGraph.Copy copy = graph.copy(arena);
        int[] numbers = new int[copy.nodeCount()];
        LongList ids = new LongArrayList();
        for (int node = 0; node < numbers.length; node++) {
            numbers[node] = ids.size();
            if (graph.hasEdgeAt(node)) {
                ids.add(nodes.id(node));
            }
        }
        copy.edges().renumber(numbers);
        return new FullGraph.Copy(
                stamp(), deletionsReflected, new EdgeShare(copy.edges(), ids, relationships, skipped));
    }
}
