package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.analysis.PreconditionerCache;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.store.EdgeShare;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.StoreReader;

/**
 * The latest sparsifier, where other threads can read it. They take a copy under the lock, so that it can be replaced
 * or dropped while their queries go on.
 */
final class Snapshot implements GraphSource, AutoCloseable {
    private final String name;
    private final PreconditionerCache preconditioners = new PreconditionerCache();
    private @Nullable Version current;

    /** The graph lives in {@code scope}, which the snapshot closes. */
    record Version(Job scope, Graph graph, long[] nodeIds) {}

    Snapshot(String name) {
        this.name = name;
    }

    PreconditionerCache preconditioners() {
        return preconditioners;
    }

    synchronized void replace(@Nullable Version version) {
        if (current != null) {
            current.scope.close();
        }
        current = version;
        preconditioners.clear();
    }

    @Override
    public synchronized Size size(StoreReader reader) {
        Graph graph = require().graph;
        return new Size(graph.nodeCount(), graph.edgeCount());
    }

    @Override
    public synchronized List<EdgeShare> read(StoreReader reader) {
        Version version = require();
        Graph graph = version.graph;
        LongList ids = new LongArrayList();
        int[] numbers = new int[graph.nodeCount()];
        for (int node = 0; node < numbers.length; node++) {
            numbers[node] = ids.size();
            if (graph.degree(node) > 0) {
                ids.add(version.nodeIds[node]);
            }
        }
        EdgeList edges = new EdgeList(reader.job().arena(), graph.edgeCount());
        graph.forEachEdge(
                reader.job(),
                (source, target, weight) -> edges.add(numbers[source], numbers[target], graph.trueWeight(weight)));
        return List.of(new EdgeShare(edges, ids, edges.size(), 0));
    }

    @Override
    public void close() {
        replace(null);
    }

    private Version require() {
        if (current == null) {
            throw new InputException("The maintained sparsifier '" + name + "' is not built at the moment. See"
                    + " spectral.maintain.list(), or wait with spectral.maintain.await().");
        }
        return current;
    }
}
