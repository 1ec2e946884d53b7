package spectral.neo4j.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.kernel.api.Statement;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.memory.Arena;
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.GraphConfig;
import spectral.operator.Memberships;
import spectral.operator.SignedOperator;
import spectral.operator.StoredOperator;
import spectral.operator.WithEquivalent;

/**
 * Projects the store into off-heap graphs, as a transaction sees it. Nodes are numbered in the order of their ids, so
 * the result does not depend on the threads. The peak is 28 bytes a relationship; 12 an edge stay, in the job's arena.
 *
 * @param nodesSeen is told lower bounds on the node count as a scan goes, and may throw to stop it
 */
public record StoreReader(Job job, InternalTransaction transaction, IntConsumer nodesSeen) {

    private static final long RELATIONSHIPS_PER_PART = 1 << 16;

    /**
     * Reads several graphs onto one set of nodes: those that have an edge in any of them. The first is of the kind that the keys ask for,
     * and so are the others, unless it is a co-occurrence graph. In the first, the nodes that are left out have no relationships.
     */
    public List<ProjectedGraph> project(List<? extends GraphSource> sources, GraphConfig asked, LongPredicate leftOut) {
        GraphConfig config = sources.get(0).asRead(asked);
        List<List<EdgeShare>> graphs = new ArrayList<>(
                sources.stream().map(source -> source.read(this)).toList());
        graphs.set(
                0, graphs.get(0).stream().map(share -> share.without(leftOut)).toList());
        graphs.replaceAll(shares -> splitIfDirected(shares, config));
        long[] allIds = distinctNodeIds(graphs.stream().flatMap(List::stream));
        nodesSeen.accept(Math.multiplyExact(config.signed() ? 2 : 1, allIds.length));
        job.progress().report("building the graph", 0.9);
        CooccurrenceConfig cooccurrence = config.cooccurrence();
        List<ProjectedGraph> read = new ArrayList<>();
        if (cooccurrence != null) {
            read.add(ofMemberships(graphs, allIds, config, cooccurrence));
        }
        long[] nodeIds = read.isEmpty() ? allIds : read.get(0).nodeIds();
        for (int index = read.size(); index < graphs.size(); index++) {
            List<EdgeList> lists = renumbered(graphs.get(index), nodeIds);
            double[] loops = config.needs().readsLoops()
                    ? takeLoops(lists, nodeIds.length, config.aggregation())
                    : new double[0];
            WithEquivalent operator = config.signed()
                    ? new SignedOperator(SignedGraph.of(job, nodeIds.length, lists, config.aggregation()))
                    : new StoredOperator(
                            GraphBuilder.fromTrueWeights(job, nodeIds.length, lists, config.aggregation()));
            read.add(ProjectedGraph.of(operator, nodeIds, graphs.get(index)).withLoops(loops));
        }
        return read;
    }

    /** The same reader, for another job. */
    public StoreReader in(Job other) {
        return new StoreReader(other, transaction, nodesSeen);
    }

    /** The same reader, for a result that is to live in another arena. */
    public StoreReader in(Arena arena) {
        return in(new Job(arena, job.workers(), job.progress()));
    }

    /** A relationship as messages name it. */
    public static String nameRelationship(InternalTransaction transaction, long id) {
        return id + " (element id '" + transaction.elementIdMapper().relationshipElementId(id) + "')";
    }

    List<EdgeShare> scan(GraphTokens tokens) {
        RelationshipScan scan = new RelationshipScan(job.part(0, 0.9), transaction.kernelTransaction(), tokens.types());
        List<EdgeCollector> collectors = collectors(tokens, scan.usefulThreads());
        scan.run(collectors);
        return collectors.stream().map(EdgeCollector::finish).toList();
    }

    void scanInParts(GraphTokens tokens, GraphSource.Parts parts) {
        try (Statement ignored = transaction.kernelTransaction().acquireStatement();
                NodeScan scan = new NodeScan(job, transaction.kernelTransaction(), tokens)) {
            while (scan.hasMore()) {
                try (Job part = job.scope()) {
                    List<EdgeCollector> collectors = in(part).collectors(tokens, scan.usefulThreads());
                    scan.visitPart(collectors, RELATIONSHIPS_PER_PART);
                    parts.accept(
                            part, collectors.stream().map(EdgeCollector::finish).toList());
                }
            }
        }
    }

    /** One part by itself, on the nodes that it has. */
    ProjectedGraph projectPart(List<EdgeShare> read, GraphConfig config) {
        List<EdgeShare> shares = splitIfDirected(read, config);
        long[] nodeIds = distinctNodeIds(shares.stream());
        Graph graph =
                GraphBuilder.fromTrueWeights(job, nodeIds.length, renumbered(shares, nodeIds), config.aggregation());
        return ProjectedGraph.of(new StoredOperator(graph), nodeIds, shares);
    }

    private List<EdgeShare> splitIfDirected(List<EdgeShare> shares, GraphConfig config) {
        EdgeShare[] split = shares.toArray(EdgeShare[]::new);
        job.forEach(config.directed() ? split.length : 0, share -> split[share] = SplitNodes.split(split[share]));
        return List.of(split);
    }

    private List<EdgeCollector> collectors(GraphTokens tokens, int usefulThreads) {
        boolean alone = usefulThreads == 1
                || IntStream.concat(IntStream.of(tokens.weightKey()), Arrays.stream(tokens.filterKeys()))
                        .anyMatch(key -> Rights.otherThreadsSeeLess(transaction.kernelTransaction(), key));
        return Stream.generate(() ->
                        new EdgeCollector(job.arena(), tokens, id -> nameRelationship(transaction, id), nodesSeen))
                .limit(alone ? 1 : usefulThreads)
                .toList();
    }

    private static long[] distinctNodeIds(Stream<EdgeShare> shares) {
        long[] ids = shares.flatMapToLong(share -> share.nodeIds().longStream()).toArray();
        Arrays.sort(ids);
        int count = 0;
        for (long id : ids) {
            if (count == 0 || ids[count - 1] != id) {
                ids[count++] = id;
            }
        }
        return Arrays.copyOf(ids, count);
    }

    private ProjectedGraph ofMemberships(
            List<List<EdgeShare>> graphs, long[] allIds, GraphConfig keys, CooccurrenceConfig config) {
        Memberships memberships = Memberships.of(
                job,
                allIds.length,
                renumbered(graphs.get(0), allIds),
                config.members() == CooccurrenceConfig.End.TARGET,
                keys.aggregation());
        boolean keepsGroups = keys.needs().readsGroups();
        BitSet nodes = keepsGroups ? memberships.members() : memberships.sharing(job);
        for (long id : distinctNodeIds(graphs.stream().skip(1).flatMap(List::stream))) {
            nodes.set(Arrays.binarySearch(allIds, id));
        }
        long[] nodeIds = nodes.stream().mapToLong(node -> allIds[node]).toArray();
        ProjectedGraph graph = ProjectedGraph.of(
                memberships.project(
                        job, nodes, config.similarity(), keepsGroups ? () -> {} : memberships.graph()::close),
                nodeIds,
                graphs.get(0));
        return keepsGroups ? graph.withMemberships(memberships, allIds) : graph;
    }

    /** Takes the self-loops out of the lists. */
    private double[] takeLoops(List<EdgeList> lists, int nodeCount, Aggregation aggregation) {
        double[] loops = new double[nodeCount];
        for (EdgeList list : lists) {
            for (long edge = list.size() - 1; edge >= 0; edge--) {
                job.tick(edge);
                int node = list.source(edge);
                if (node == list.target(edge)) {
                    loops[node] = aggregation == Aggregation.SUM
                            ? loops[node] + list.weight(edge)
                            : Math.max(loops[node], list.weight(edge));
                    long last = list.size() - 1;
                    list.set(edge, list.source(last), list.target(last), list.weight(last));
                    list.truncate(last);
                }
            }
        }
        return loops;
    }

    private List<EdgeList> renumbered(List<EdgeShare> shares, long[] nodeIds) {
        job.forEach(shares.size(), index -> {
            EdgeShare share = shares.get(index);
            int[] numbers = new int[share.nodeIds().size()];
            Arrays.setAll(
                    numbers, own -> Arrays.binarySearch(nodeIds, share.nodeIds().getLong(own)));
            share.edges().renumber(numbers);
        });
        return shares.stream().map(EdgeShare::edges).toList();
    }
}
