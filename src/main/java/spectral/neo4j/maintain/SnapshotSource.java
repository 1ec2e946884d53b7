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
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.runtime.SpectralSettings;
import spectral.neo4j.store.EdgeShare;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.StoreReader;

/**
 * A held graph as one call reads it: the newest snapshot, taken when it is first needed.
 * The call closes it.
 */
public final class SnapshotSource implements GraphSource, AutoCloseable {
    private final GraphFeed feed;
    private final GraphConfig defined;
    private final boolean readsLoops;
    private final Runnable cancellation;
    private volatile GraphFeed.@Nullable Lease lease;

    SnapshotSource(GraphFeed feed, GraphConfig defined, GraphConfig asked, Runnable cancellation) {
        this.feed = feed;
        this.defined = defined;
        this.cancellation = cancellation;
        readsLoops = asked.needs().readsLoops();
    }

    /** It stays until this is closed. */
    public Snapshot snapshot() {
        return lease().snapshot();
    }

    public NodeNumbers nodes() {
        return lease().nodes;
    }

    /** With no hold on a snapshot. */
    @Override
    public Size size(StoreReader reader) {
        try (GraphFeed.Lease newest = feed.borrow(cancellation)) {
            return new Size(newest.snapshot().nodesInUse(), newest.snapshot().edgeCount());
        }
    }

    /** Above every node's number. */
    public int numberLimit() {
        try (GraphFeed.Lease newest = feed.borrow(cancellation)) {
            return newest.snapshot().nodeCount();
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
                ids.add(lease().nodes.id(node));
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
                edges, ids, lease().input.relationships(), lease().input.skipped()));
    }

    @Override
    public GraphConfig asRead(GraphConfig asked) {
        CooccurrenceConfig groups = defined.cooccurrence();
        return asked.withCooccurrence(
                groups == null ? null : new CooccurrenceConfig(CooccurrenceConfig.End.SOURCE, groups.similarity()));
    }

    @Override
    public OptionalLong deletionsReflected() {
        return OptionalLong.of(lease().input.deletions());
    }

    /** Throws once the graph needs the memory that this snapshot keeps. Any thread may ask. */
    public void requireNotRecalled() {
        GraphFeed.Lease held = lease;
        if (held != null && held.isRecalled()) {
            throw new InputException(
                    "The call was stopped, because it kept an old state of the maintained graph while commits needed its off-heap memory. No commit is lost. Call again, or raise `"
                            + SpectralSettings.MEMORY_LIMIT.name() + "`.");
        }
    }

    /** Until it {@linkplain #resume resumes}, the graph may take the snapshot back at once. */
    public void rest() {
        GraphFeed.Lease held = lease;
        if (held != null) {
            held.rest();
        }
    }

    public void resume() {
        GraphFeed.Lease held = lease;
        if (held != null && !held.resume()) {
            requireNotRecalled();
        }
    }

    @Override
    public void close() {
        GraphFeed.Lease held = lease;
        lease = null;
        if (held != null) {
            held.close();
        }
    }

    private GraphFeed.Lease lease() {
        GraphFeed.Lease held = lease;
        if (held == null) {
            held = feed.borrow(cancellation);
            lease = held;
        }
        return held;
    }
}
