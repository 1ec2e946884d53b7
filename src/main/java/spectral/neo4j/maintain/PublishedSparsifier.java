package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import spectral.analysis.PreconditionerCache;
import spectral.graph.EdgeList;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SignedGraph;
import spectral.live.MatchedSample;
import spectral.memory.Lender;
import spectral.memory.MemoryBudget;
import spectral.memory.SharedValue;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.store.EdgeShare;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.ProjectedGraph;
import spectral.neo4j.store.StoreReader;

/**
 * The latest sparsifier, where other threads can read it. The first call after a change takes a copy under the lock,
 * which later calls share. So the sparsifier can change or be dropped while their queries go on.
 */
public final class PublishedSparsifier extends Publication implements GraphSource {
    private final PreconditionerCache preconditioners = new PreconditionerCache();
    private final Lender<ProjectedGraph> projection = new Lender<>();
    private @Nullable Version current;
    private long changes;

    /** The graph lives in {@code scope}, which is closed here. */
    record Version(Job scope, MatchedSample graph, NodeNumbers nodes) {}

    PublishedSparsifier(Runnable wakeWorker) {
        super(wakeWorker);
    }

    /** Of what is kept for the next calls. */
    long cachedBytes() {
        return projection.heldBytes() + preconditioners.heldBytes();
    }

    public PreconditionerCache preconditioners() {
        return preconditioners;
    }

    synchronized void replace(@Nullable Version version) {
        if (current != null) {
            current.scope.close();
        }
        current = version;
        change(() -> true);
        preconditioners.clear();
    }

    /** Readers see all of the change or none. It returns whether it did anything. */
    synchronized void change(BooleanSupplier change) {
        if (change.getAsBoolean()) {
            changes++;
            projection.replace(null);
        }
    }

    /** A projection that is kept between calls, or null if the call has to make its own. The call closes it. */
    public @Nullable SharedValue<ProjectedGraph> lend(StoreReader reader, MemoryBudget budget, GraphConfig asked) {
        if (asked.signed() || asked.cooccurrence() != null) {
            return null;
        }
        long changesBefore;
        synchronized (this) {
            SharedValue<ProjectedGraph> kept = projection.borrow();
            if (kept != null) {
                return kept;
            }
            changesBefore = changes;
        }
        SharedValue<ProjectedGraph> made = SharedValue.of(
                budget,
                arena -> reader.in(arena)
                        .project(List.of(this), asked, id -> false)
                        .get(0));
        synchronized (this) {
            if (changes == changesBefore) {
                projection.replace(made);
            }
        }
        return made;
    }

    @Override
    public synchronized OptionalLong deletionsReflected() {
        require();
        InputState state = reflected();
        return OptionalLong.of(state == null ? 0 : state.deletions());
    }

    @Override
    public synchronized Size size(StoreReader reader) {
        MatchedSample graph = require().graph;
        return new Size(graph.activeNodes(), graph.edgeCount());
    }

    @Override
    public synchronized List<EdgeShare> read(StoreReader reader) {
        MatchedSample graph = require().graph;
        LongList ids = new LongArrayList();
        int[] numbers = new int[graph.nodeCount()];
        for (int node = 0; node < numbers.length; node++) {
            numbers[node] = ids.size();
            if (graph.isActive(node)) {
                ids.add(require().nodes.id(node));
            }
        }
        EdgeList edges = new EdgeList(reader.job().arena(), graph.edgeCount());
        graph.forEachEdge(
                0,
                graph.numberLimit(),
                (source, target, weight) -> edges.add(
                        numbers[source], numbers[target], SignedGraph.signed(Pairs.of(source, target), weight)));
        return List.of(new EdgeShare(edges, ids, edges.size(), 0));
    }

    @Override
    void withdraw(String reason) {
        super.withdraw(reason);
        replace(null);
    }

    @Override
    synchronized boolean knows(long nodeId) {
        int number = current == null ? NodeNumbers.UNKNOWN : current.nodes.find(nodeId);
        return current != null && number >= 0 && current.graph.isActive(number);
    }

    private Version require() {
        if (current == null) {
            requireNotFailed();
            throw new InputException(
                    "The maintained sparsifier is not built at the moment. Wait with spectral.maintain.await().");
        }
        return current;
    }
}
