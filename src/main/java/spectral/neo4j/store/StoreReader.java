package spectral.neo4j.store;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.neo4j.internal.kernel.api.Read;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import spectral.graph.Aggregation;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;

/**
 * Projects the store into off-heap graphs, as a transaction sees it. Nodes are numbered in the order of their ids, so
 * the result does not depend on the threads. The peak is 28 bytes a relationship; 12 an edge stay, in the job's arena.
 *
 * @param nodesSeen is told lower bounds on the node count as a scan goes, and may throw to stop it
 */
public record StoreReader(Job job, InternalTransaction transaction, IntConsumer nodesSeen) {

    /** Reads several graphs onto one set of nodes: those that have an edge in any of them. */
    public List<Projection> read(List<? extends GraphSource> sources, Aggregation aggregation) {
        List<List<EdgeShare>> graphs =
                sources.stream().map(source -> source.read(this)).toList();
        long[] nodeIds = distinctNodeIds(graphs.stream().flatMap(List::stream));
        nodesSeen.accept(nodeIds.length);
        job.progress().report("building the graph", 0.9);
        return graphs.stream()
                .map(shares -> build(shares, nodeIds, aggregation))
                .toList();
    }

    /** A relationship as messages name it. */
    public static String nameRelationship(InternalTransaction transaction, long id) {
        return id + " (element id '" + transaction.elementIdMapper().relationshipElementId(id) + "')";
    }

    Read counts() {
        return transaction.kernelTransaction().dataRead();
    }

    List<EdgeShare> scan(GraphTokens tokens) {
        RelationshipScan scan = new RelationshipScan(job.part(0, 0.9), transaction.kernelTransaction(), tokens.types());
        List<EdgeCollector> collectors = Stream.generate(() ->
                        new EdgeCollector(job.arena(), tokens, id -> nameRelationship(transaction, id), nodesSeen))
                .limit(scan.usefulThreads())
                .toList();
        scan.run(collectors);
        return collectors.stream().map(EdgeCollector::finish).toList();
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

    private Projection build(List<EdgeShare> shares, long[] nodeIds, Aggregation aggregation) {
        job.forEach(shares.size(), index -> {
            EdgeShare share = shares.get(index);
            int[] numbers = new int[share.nodeIds().size()];
            Arrays.setAll(
                    numbers, own -> Arrays.binarySearch(nodeIds, share.nodeIds().getLong(own)));
            share.edges().renumber(numbers);
        });
        Graph graph = GraphBuilder.fromTrueWeights(
                job, nodeIds.length, shares.stream().map(EdgeShare::edges).toList(), aggregation);
        return new Projection(
                graph,
                nodeIds,
                shares.stream().mapToLong(EdgeShare::relationshipCount).sum(),
                shares.stream().mapToLong(EdgeShare::skippedCount).sum());
    }
}
