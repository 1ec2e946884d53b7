package spectral.live;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.operator.MembershipMatrix;
import spectral.operator.Memberships;
import spectral.operator.Similarity;
import spectral.operator.StoredOperator;
import spectral.operator.WithEquivalent;
import spectral.operator.WithNeighbourhoods;

/**
 * A {@link ChangingGraph} at one moment, with true weights. It never changes and needs no lock. Any thread may read it
 * while it is held.
 */
public final class Snapshot {
    // Between these, weights need no unit, whatever is done with them.
    private static final double LIGHTEST_MODERATE = 1e-50;
    private static final double HEAVIEST_MODERATE = 1e50;

    private final ChangingGraph.Kind kind;
    // Of a plain graph, each node's neighbours and each node's self-loop. Of memberships, each member's groups and each
    // group's members.
    private final PagedRows rows;
    private final PagedRows others;
    private final int nodeCount;
    // Which graph it is of, and which of its versions.
    private final PageVersions history;
    private final long version;

    Snapshot(
            ChangingGraph.Kind kind,
            PagedRows rows,
            PagedRows others,
            int nodeCount,
            PageVersions history,
            long version) {
        this.kind = kind;
        this.rows = rows;
        this.others = others;
        this.nodeCount = nodeCount;
        this.history = history;
        this.version = version;
    }

    public ChangingGraph.Kind kind() {
        return kind;
    }

    /** Above every node that has ever had an edge. */
    public int nodeCount() {
        return nodeCount;
    }

    /** Of memberships, only the members count. */
    public long nodesWithEdges() {
        return rows.filledRows();
    }

    /** At least the nodes that have a relationship, and at most twice as many. */
    public long nodesInUse() {
        return Math.min(nodeCount, rows.filledRows() + others.filledRows());
    }

    /** Without self-loops; or the memberships. */
    public long edgeCount() {
        return kind.hasGroups() ? rows.entryCount() : rows.entryCount() / 2;
    }

    /** Null for a plain graph. */
    public @Nullable Long groupCount() {
        return kind.hasGroups() ? others.filledRows() : null;
    }

    /** The sum over the groups of their pairs, or null for a plain graph. */
    public @Nullable Long pairCount() {
        return kind.hasGroups() ? others.rowPairs() : null;
    }

    /** A plain graph's self-loop is no edge, and weighs 0 here. */
    public double weight(long edge) {
        return rows.weight(Pairs.first(edge), Pairs.second(edge));
    }

    public boolean hasEdgeAt(int node) {
        return node >= 0 && node < nodeCount && rows.size(node) > 0;
    }

    /** As a node or as a group. */
    public boolean isInUse(int node) {
        return hasEdgeAt(node) || (node >= 0 && node < nodeCount && others.size(node) > 0);
    }

    /** How many members each node has as a group. */
    public int[] groupSizes() {
        return others.sizes(nodeCount);
    }

    /** Each once, from its lower end or its member. */
    public void forEachEdge(Job job, Graph.Edges edges) {
        rows.forEachEntry(job, once(edges));
    }

    /**
     * The same for the edges whose weights differ in an earlier snapshot, with 0 for one that is gone. It reads only the pages that the two
     * do not share. Returns false, having done nothing, if that snapshot is of another graph.
     */
    boolean forEachChangeSince(Snapshot earlier, Job job, Graph.Edges edges) {
        if (!history.equals(earlier.history)) {
            return false;
        }
        rows.forEachChangeSince(earlier.rows, earlier.version, job, once(edges));
        return true;
    }

    public void forEachLoop(Job job, Graph.Edges loops) {
        if (!kind.hasGroups()) {
            others.forEachEntry(job, loops);
        }
    }

    /**
     * On the pages themselves, with no copy. It serves one call. Null where the weights are so extreme that they need a
     * {@link #copy}.
     */
    public @Nullable WithNeighbourhoods operator() {
        if (rows.lightest() < LIGHTEST_MODERATE || rows.heaviest() > HEAVIEST_MODERATE) {
            return null;
        }
        Similarity similarity = kind.similarity();
        return similarity == null ? new PlainPages(this, rows) : new MembershipPages(this, rows, others, similarity);
    }

    /** On the pages themselves, for memberships whose {@link #operator} is not null. Groups have the numbers of their nodes. */
    public MembershipMatrix memberships() {
        int[] sizes = rows.sizes(nodeCount);
        int members = nodeCount;
        // The solver's vectors need not hold the groups that come after the last member.
        while (members > 0 && sizes[members - 1] == 0) {
            members--;
        }
        return new MembershipMatrix(
                new PageProduct(rows, members, nodeCount), new PageProduct(others, nodeCount), edgeCount(), 0);
    }

    /** For work that factors or samples: a compact graph on at least so many nodes, in the job's arena. */
    public WithEquivalent copy(Job job, int leastNodes) {
        int nodes = Math.max(nodeCount, leastNodes);
        EdgeList edges = new EdgeList(job.arena(), edgeCount());
        forEachEdge(job, edges::add);
        Similarity similarity = kind.similarity();
        if (similarity == null) {
            return new StoredOperator(GraphBuilder.fromTrueWeights(job, nodes, List.of(edges), Aggregation.SUM));
        }
        BitSet all = new BitSet();
        all.set(0, nodes);
        return Memberships.of(job, nodes, List.of(edges), false, Aggregation.SUM)
                .project(job, all, similarity);
    }

    private Graph.Edges once(Graph.Edges edges) {
        return (first, second, weight) -> {
            if (first < second || kind.hasGroups()) {
                edges.visit(first, second, weight);
            }
        };
    }
}
