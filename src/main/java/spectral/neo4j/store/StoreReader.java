package spectral.neo4j.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;

/**
 * Projects the store into off-heap graphs, as a transaction sees it. Nodes are numbered in the order of their ids, so
 * the result does not depend on the threads. The peak is 28 bytes a relationship; 12 an edge stay, in the job's arena.
 */
public final class StoreReader {
    private final Job job;
    private final InternalTransaction transaction;
    private final IntConsumer nodesSeen;

    /** {@code nodesSeen} is told lower bounds on the node count as the scan goes, and may throw to stop it. */
    public StoreReader(Job job, InternalTransaction transaction, IntConsumer nodesSeen) {
        this.job = job;
        this.transaction = transaction;
        this.nodesSeen = nodesSeen;
    }

    /** Reads several graphs onto one set of nodes: those that have an edge in any of them. */
    public List<Projection> read(List<GraphTokens> graphs) {
        List<List<EdgeCollector>> scans = graphs.stream().map(this::scan).toList();
        long[] nodeIds = distinctNodeIds(scans.stream().flatMap(List::stream));
        nodesSeen.accept(nodeIds.length);
        job.progress().report("building the graph", 0.9);
        List<Projection> projections = new ArrayList<>();
        for (int i = 0; i < graphs.size(); i++) {
            projections.add(build(graphs.get(i), scans.get(i), nodeIds));
        }
        return projections;
    }

    private List<EdgeCollector> scan(GraphTokens tokens) {
        RelationshipScan scan = new RelationshipScan(job.part(0, 0.9), transaction.kernelTransaction(), tokens.types());
        List<EdgeCollector> collectors = Stream.generate(
                        () -> new EdgeCollector(job.arena(), tokens, this::nameRelationship, nodesSeen))
                .limit(scan.usefulThreads())
                .toList();
        scan.run(collectors);
        collectors.forEach(collector -> collector.edges.trim());
        return collectors;
    }

    private String nameRelationship(long id) {
        return id + " (element id '" + transaction.elementIdMapper().relationshipElementId(id) + "')";
    }

    private static long[] distinctNodeIds(Stream<EdgeCollector> collectors) {
        long[] ids = collectors
                .flatMapToLong(collector -> collector.nodeIds.longStream())
                .toArray();
        Arrays.sort(ids);
        int count = 0;
        for (long id : ids) {
            if (count == 0 || ids[count - 1] != id) {
                ids[count++] = id;
            }
        }
        return Arrays.copyOf(ids, count);
    }

    private Projection build(GraphTokens tokens, List<EdgeCollector> collectors, long[] nodeIds) {
        job.forEach(collectors.size(), index -> {
            EdgeCollector collector = collectors.get(index);
            int[] numbers = new int[collector.nodeIds.size()];
            Arrays.setAll(numbers, own -> Arrays.binarySearch(nodeIds, collector.nodeIds.getLong(own)));
            collector.edges.renumber(numbers);
        });
        Graph graph = GraphBuilder.fromTrueWeights(
                job,
                nodeIds.length,
                collectors.stream().map(collector -> collector.edges).toList(),
                tokens.config().aggregation());
        return new Projection(
                graph,
                nodeIds,
                collectors.stream()
                        .mapToLong(collector -> collector.relationshipCount)
                        .sum(),
                collectors.stream()
                        .mapToLong(collector -> collector.skippedCount)
                        .sum());
    }
}
