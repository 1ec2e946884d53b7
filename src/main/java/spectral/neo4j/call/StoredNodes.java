package spectral.neo4j.call;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.dbms.systemgraph.TopologyGraphDbmsModel.HostedOnMode;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.config.NodeReference;
import spectral.neo4j.config.Spelling;
import spectral.neo4j.runtime.NodeDeletions;
import spectral.neo4j.store.Cursors;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.NodeProperties;
import spectral.neo4j.store.ProjectedNodes;
import spectral.neo4j.store.WriteBatch;

/**
 * Tells which stored node an id of a call's graph stands for, if any. A graph in memory may still have a node that was deleted, and a
 * new node may have taken its id. Every row and every write goes through here.
 */
public final class StoredNodes {
    private final CallContext context;
    // Null if the nodes are the store's own.
    private @Nullable ProjectedNodes projected;
    private @Nullable LongPredicate deletedSinceRead;
    private @Nullable LongPredicate deletedSinceProjected;

    StoredNodes(CallContext context) {
        this.context = context;
    }

    void readFrom(GraphSource source) {
        projected = source.projectedNodes();
        source.deletionsReflected().ifPresent(this::readFromMemory);
    }

    NodeProperties properties(Job job, long[] nodeIds) {
        return new NodeProperties(job, context.kernel(), projected, idsInStore(nodeIds));
    }

    /** For a maintained graph that reflects so many deletions. */
    private void readFromMemory(long deletionsReflected) {
        if (!context.deletions().remembersAllSince(deletionsReflected)) {
            throw new InputException(
                    "The maintained graph is behind by over " + NodeDeletions.MOST_KEPT
                            + " deleted nodes, so it cannot tell its nodes from new ones. Wait with spectral.maintain.await().");
        }
        deletedSinceRead = context.deletions().since(deletionsReflected);
    }

    /** Whether it is known to be deleted, with no look into the store. */
    public boolean wasDeleted(long id) {
        return deletedSinceRead != null && deletedSinceRead.test(id);
    }

    /**
     * Such a node gets no row, nor does one that the user may not see. One of a GDS graph is never gone: it keeps its
     * row, with no node in it.
     */
    public boolean isGone(long id) {
        return projected == null && !isStored(id, this::wasDeleted);
    }

    /** Null if it is not in the store. */
    @Nullable
    public Node find(long id) {
        return projected == null || (projected.haveStoreIds() && isStored(id, deletedSince(projected)))
                ? context.internal().newNodeEntity(id)
                : null;
    }

    long idOf(NodeReference node) {
        String elementId = node.elementId();
        return elementId == null ? node.id() : context.idOf(elementId);
    }

    /** The id of a node that the user has named, for a graph of the store's own nodes. */
    long requireStored(NodeReference node) {
        long id = idOf(node);
        if (id < 0 || !isStored(id, any -> false)) {
            throw new InputException("There is no node " + node + ". It may have been deleted; match it again.");
        }
        return id;
    }

    /** The same for any input, whose source must have the node, with or without an edge. */
    public long requireIn(NodeReference node) {
        if (projected == null) {
            return requireStored(node);
        }
        String elementId = node.elementId();
        if (elementId != null && !projected.haveStoreIds()) {
            throw new InputException("The nodes of " + projected.origin()
                    + " are not in the store, so a stored node cannot name one. Give its numeric id in GDS.");
        }
        long id = idOf(node);
        if (!projected.contains(id)) {
            throw new InputException("There is no node " + node + " in " + projected.origin() + ".");
        }
        if (elementId != null && deletedSince(projected).test(id)) {
            throw new InputException("Node " + id + " of " + projected.origin()
                    + " is not in the store any more. Project the graph again.");
        }
        return id;
    }

    /** The same, but negative for a node that the input's source does not have. */
    public long findIn(NodeReference node) {
        String elementId = node.elementId();
        long id = idOf(node);
        boolean foreign = projected != null
                && elementId != null
                && (!projected.haveStoreIds() || deletedSince(projected).test(id));
        return foreign ? -1 : id;
    }

    /** By id, whether a node has one of the labels now. A label that only a GDS graph knows is looked up there. */
    public LongPredicate hasAnyLabel(List<String> labels) {
        ProjectedNodes projected = this.projected;
        TokenRead tokens = context.kernel().tokenRead();
        if (projected == null) {
            int[] stored = labels.stream()
                    .mapToInt(label -> GraphTokens.label(tokens, label))
                    .toArray();
            return id -> Cursors.hasAnyLabel(context.kernel(), id, stored);
        }
        List<String> own = labels.stream()
                .filter(label -> !projected.haveStoreIds()
                        || (tokens.nodeLabel(label) == GraphTokens.NONE
                                && projected.knownLabels().contains(label)))
                .toList();
        for (String label : own) {
            if (!projected.knownLabels().contains(label)) {
                throw new InputException("There is no label `" + label + "` in " + projected.origin() + ". "
                        + Spelling.suggest(label, projected.knownLabels()));
            }
        }
        int[] stored = labels.stream()
                .filter(label -> !own.contains(label))
                .mapToInt(label -> GraphTokens.label(tokens, label))
                .toArray();
        return projected
                .hasAnyLabel(own)
                .or(id -> find(id) != null && Cursors.hasAnyLabel(context.kernel(), id, stored));
    }

    /** Of the graph's source, with or without a relationship. No labels means all. An id may come twice. The caller closes it. */
    public LongStream idsWithAnyLabel(List<String> labels) {
        if (projected != null) {
            return labels.isEmpty() ? projected.ids() : projected.ids().filter(projected.hasAnyLabel(labels));
        }
        Stream<Node> all = labels.isEmpty()
                ? context.transaction().getAllNodes().stream()
                : labels.stream().flatMap(label -> context.transaction().findNodes(Label.label(label)).stream());
        return all.mapToLong(node -> context.idOf(node.getElementId())).filter(id -> !wasDeleted(id));
    }

    /** The input's ids for reading and writing properties, with one that no node has in place of each that is gone. */
    long[] idsInStore(long[] nodeIds) {
        return deletedSinceRead == null
                ? nodeIds
                : Arrays.stream(nodeIds)
                        .map(id -> isGone(id) ? WriteBatch.NODE_GONE : id)
                        .toArray();
    }

    /** Must come before every write: a foreign id may well be that of an unrelated stored node. */
    void requireAllStored(Job job, long[] ids) {
        if (projected == null) {
            return;
        }
        if (!projected.haveStoreIds()) {
            throw new InputException("The nodes of " + projected.origin() + " are not in the store, so there is"
                    + " nothing to write to. Use `stream` or `mutate`, or project the graph from stored nodes.");
        }
        if (((GraphDatabaseAPI) context.database()).mode() != HostedOnMode.SINGLE
                || !context.deletions().remembersReuseSince(projected.projectedAtMillis())) {
            throw new InputException(
                    "Spectral cannot be sure that the ids of " + projected.origin()
                            + " still name the same nodes, so nothing was written. This server is in a cluster, or has since given over "
                            + NodeDeletions.MOST_KEPT
                            + " ids of deleted nodes to new ones. Read the store in place of `graphName`, or project the graph again.");
        }
        for (int number = 0; number < ids.length; number++) {
            job.tick(number);
            if (!isStored(ids[number], deletedSince(projected))) {
                throw new InputException("Node " + ids[number] + " of " + projected.origin()
                        + " is not in the store any more, so nothing was written. Project the graph again.");
            }
        }
    }

    private LongPredicate deletedSince(ProjectedNodes projected) {
        if (deletedSinceProjected == null) {
            deletedSinceProjected = context.deletions().replacedSince(projected.projectedAtMillis());
        }
        return deletedSinceProjected;
    }

    /**
     * In this order, since a deletion is listed before its id can be taken. One that comes later keeps its id free
     * until the call's transaction ends.
     */
    private boolean isStored(long id, LongPredicate deleted) {
        return context.kernel().dataRead().nodeExists(id) && !deleted.test(id);
    }
}
