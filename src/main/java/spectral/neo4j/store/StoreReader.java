package spectral.neo4j.store;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.kernel.api.Statement;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import spectral.cooccurrence.Cooccurrence;
import spectral.cooccurrence.Memberships;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.neo4j.config.CooccurrenceConfig;

/**
 * Projects the store into off-heap graphs, as a transaction sees it. Nodes are numbered in the order of their ids, so
 * the result does not depend on the threads. The peak is 28 bytes a relationship; 12 an edge stay, in the job's arena.
 *
 * @param nodesSeen is told lower bounds on the node count as a scan goes, and may throw to stop it
 */
public record StoreReader(Job job, InternalTransaction transaction, IntConsumer nodesSeen) {

    private static final long RELATIONSHIPS_PER_PART = 1 << 16;

    /** Reads several graphs onto one set of nodes: those that have an edge in any of them. */
    public List<Projection> read(List<? extends GraphSource> sources, Aggregation aggregation) {
        return read(sources, aggregation, false);
    }

    /** The same, for graphs that may be signed. */
    public List<Projection> read(List<? extends GraphSource> sources, Aggregation aggregation, boolean signed) {
        List<List<EdgeShare>> graphs =
                sources.stream().map(source -> source.read(this)).toList();
        long[] nodeIds = distinctNodeIds(graphs.stream().flatMap(List::stream));
        nodesSeen.accept(signed ? Math.multiplyExact(2, nodeIds.length) : nodeIds.length);
        job.progress().report("building the graph", 0.9);
        return IntStream.range(0, graphs.size())
                .mapToObj(index -> signed
                        ? buildSigned(sources.get(index), graphs.get(index), nodeIds, aggregation)
                        : build(sources.get(index), graphs.get(index), nodeIds, aggregation))
                .toList();
    }

    /** Reads the first source as memberships, and any others as graphs, onto the nodes that have an edge in any of them. */
    public List<Projection> readCooccurrence(
            List<? extends GraphSource> sources, Aggregation aggregation, CooccurrenceConfig config) {
        List<List<EdgeShare>> graphs =
                sources.stream().map(source -> source.read(this)).toList();
        long[] allIds = distinctNodeIds(graphs.stream().flatMap(List::stream));
        nodesSeen.accept(allIds.length);
        job.progress().report("building the graph", 0.9);
        List<EdgeShare> shares = graphs.get(0);
        Memberships memberships = Memberships.of(
                job,
                allIds.length,
                renumbered(shares, allIds),
                config.members() == CooccurrenceConfig.End.TARGET,
                aggregation);
        BitSet nodes = memberships.sharing(job);
        for (long id : distinctNodeIds(graphs.stream().skip(1).flatMap(List::stream))) {
            nodes.set(Arrays.binarySearch(allIds, id));
        }
        long[] nodeIds = nodes.stream().mapToLong(node -> allIds[node]).toArray();
        Cooccurrence graph = memberships.project(job, nodes, config.similarity());
        Projection first = new Projection(
                graph.forest(job),
                nodeIds,
                shares.stream().mapToLong(EdgeShare::relationshipCount).sum(),
                graph.pairCount(),
                shares.stream().mapToLong(EdgeShare::skippedCount).sum(),
                sources.get(0).projectedNodes(),
                graph,
                null);
        return IntStream.range(0, graphs.size())
                .mapToObj(index ->
                        index == 0 ? first : build(sources.get(index), graphs.get(index), nodeIds, aggregation))
                .toList();
    }

    /** The same reader, for another job. */
    public StoreReader in(Job other) {
        return new StoreReader(other, transaction, nodesSeen);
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
                NodeScan scan = new NodeScan(job, transaction.kernelTransaction(), tokens.types())) {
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
    Projection project(GraphSource source, List<EdgeShare> shares, Aggregation aggregation) {
        return build(source, shares, distinctNodeIds(shares.stream()), aggregation);
    }

    private List<EdgeCollector> collectors(GraphTokens tokens, int usefulThreads) {
        boolean alone =
                usefulThreads == 1 || Rights.otherThreadsSeeLess(transaction.kernelTransaction(), tokens.weightKey());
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

    private Projection build(GraphSource source, List<EdgeShare> shares, long[] nodeIds, Aggregation aggregation) {
        Graph graph = GraphBuilder.fromTrueWeights(job, nodeIds.length, renumbered(shares, nodeIds), aggregation);
        return new Projection(
                graph,
                nodeIds,
                shares.stream().mapToLong(EdgeShare::relationshipCount).sum(),
                graph.edgeCount(),
                shares.stream().mapToLong(EdgeShare::skippedCount).sum(),
                source.projectedNodes());
    }

    private Projection buildSigned(
            GraphSource source, List<EdgeShare> shares, long[] nodeIds, Aggregation aggregation) {
        SignedGraph graph = SignedGraph.of(job, nodeIds.length, renumbered(shares, nodeIds), aggregation);
        return new Projection(
                graph.forest(job),
                nodeIds,
                shares.stream().mapToLong(EdgeShare::relationshipCount).sum(),
                graph.edgeCount(),
                shares.stream().mapToLong(EdgeShare::skippedCount).sum(),
                source.projectedNodes(),
                null,
                graph);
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
