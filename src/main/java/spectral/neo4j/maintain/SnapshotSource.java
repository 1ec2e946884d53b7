package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.live.Snapshot;
import spectral.memory.SharedValue;
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.runtime.SpectralSettings;
import spectral.neo4j.store.EdgeShare;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.StoreReader;

/**
 * A held graph as one call reads it: a snapshot with every commit from before the call, taken when it is first needed.
 * The call closes it.
 */
public final class SnapshotSource implements GraphSource, AutoCloseable {
    private final GraphFeed feed;
    private final GraphConfig defined;
    private final boolean readsLoops;
    private final Runnable cancellation;
    private volatile GraphFeed.@Nullable Reading reading;
    private long lagMillis;

    public SnapshotSource(GraphFeed feed, GraphConfig defined, GraphConfig asked, Runnable cancellation) {
        this.feed = feed;
        this.defined = defined;
        this.cancellation = cancellation;
        readsLoops = asked.needs().readsLoops();
    }

    /** It stays until this is closed. */
    public Snapshot snapshot() {
        return state().graph();
    }

    public NodeNumbers nodes() {
        return feed.nodes();
    }

    /** Of the snapshot that it has taken. */
    public long lagMillis() {
        return lagMillis;
    }

    /** With no wait, and no hold on a snapshot. */
    @Override
    public Size size(StoreReader reader) {
        try (SharedValue<GraphFeed.State> state = feed.borrow()) {
            return new Size(
                    state.value().graph().nodeCount(), state.value().graph().edgeCount());
        }
    }

    /** A compact copy, for work that factors, samples or merges. The edges run from member to group, if there are groups. */
    @Override
    public List<EdgeShare> read(StoreReader reader) {
        Snapshot graph = snapshot();
        EdgeList edges = new EdgeList(reader.job().arena(), graph.edgeCount());
        LongList ids = new LongArrayList();
        int[] places = new int[graph.nodeCount()];
        IntUnaryOperator placeOf = node -> {
            if (places[node] == 0) {
                ids.add(feed.nodes().id(node));
                places[node] = ids.size();
            }
            return places[node] - 1;
        };
        Graph.Edges copy =
                (first, second, weight) -> edges.add(placeOf.applyAsInt(first), placeOf.applyAsInt(second), weight);
        graph.forEachEdge(reader.job(), copy);
        if (readsLoops) {
            graph.forEachLoop(reader.job(), copy);
        }
        return List.of(new EdgeShare(
                edges, ids, state().input().relationships(), state().input().skipped()));
    }

    @Override
    public GraphConfig asRead(GraphConfig asked) {
        CooccurrenceConfig groups = defined.cooccurrence();
        return asked.withCooccurrence(
                groups == null ? null : new CooccurrenceConfig(CooccurrenceConfig.End.SOURCE, groups.similarity()));
    }

    @Override
    public OptionalLong deletionsReflected() {
        return OptionalLong.of(state().deletions());
    }

    /** Throws once the graph needs the memory that this snapshot keeps. Any thread may ask. */
    public void requireNotRecalled() {
        GraphFeed.Reading held = reading;
        if (held != null && held.state().value().graph().isRecalled()) {
            throw new InputException(
                    "The call was stopped, because it kept an old state of the maintained graph while commits needed its off-heap memory. No commit is lost. Call again, or raise `"
                            + SpectralSettings.MEMORY_LIMIT.name() + "`.");
        }
    }

    @Override
    public void close() {
        GraphFeed.Reading held = reading;
        reading = null;
        if (held != null) {
            held.state().close();
        }
    }

    private GraphFeed.State state() {
        return reading().state().value();
    }

    private GraphFeed.Reading reading() {
        GraphFeed.Reading held = reading;
        if (held == null) {
            held = feed.borrowCurrent(cancellation);
            reading = held;
            lagMillis = held.lagMillis();
        }
        return held;
    }
}
