package spectral.neo4j.gds;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.community.Communities;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.config.MutateConfig;
import spectral.neo4j.store.GraphWriter;

/**
 * Adds results to a GDS graph, each in one step at the end, so that a call that fails adds nothing. They are copied to
 * the heap, where GDS owns them.
 */
public final class CatalogWriter {
    // Both directions of a weight and a compressed target, in the builder's growing buffers and in the finished lists.
    private static final int HEAP_BYTES_PER_EDGE = 64;
    private static final int HEAP_BYTES_PER_NODE = 32;

    private final Selection selection;
    private final CatalogGraph graph;

    /** A vector for a node number, to keep, or null if the node has none. */
    public interface Vectors {
        double @Nullable [] of(int number);
    }

    CatalogWriter(Selection selection) {
        this.selection = selection;
        graph = selection.graph();
    }

    public void requireNewType(String type) {
        if (graph.types().contains(type)) {
            throw typeExists(type);
        }
    }

    public void requireNewNodeProperty(String property) {
        if (graph.nodeProperties().contains(property)) {
            throw propertyExists(property);
        }
    }

    public long heapBytesForType(long edges) {
        return HEAP_BYTES_PER_EDGE * edges + HEAP_BYTES_PER_NODE * graph.nodeCount();
    }

    public long heapBytesForVectors(int count, int dimension) {
        return (long) count * dimension * Double.BYTES + HEAP_BYTES_PER_NODE * graph.nodeCount();
    }

    public void addType(Job job, MutateConfig output, GraphWriter.Content result, long[] nodeIds) {
        begin(job);
        long[] nodes = Arrays.stream(nodeIds).map(graph::nodeOf).toArray();
        boolean added = graph.addType(
                output.type(), output.property(), selection.config().directed(), relationships -> {
                    for (long edge = 0; edge < result.count(); edge++) {
                        job.tick(edge);
                        relationships.accept(
                                nodes[result.source(edge)],
                                nodes[result.target(edge)],
                                result.weights().applyAsDouble(edge));
                    }
                });
        if (!added) {
            throw typeExists(output.type());
        }
        requireNotDropped();
    }

    /** How many nodes get a property that is added. */
    public long selectedNodeCount() {
        return LongStream.range(0, graph.nodeCount())
                .filter(selection.admitsNode())
                .count();
    }

    /** A node with no vector gets zeros: k-means refuses a property that is null or NaN anywhere. */
    public void addVectors(Job job, String property, int dimension, long[] nodeIds, Vectors vectors) {
        begin(job);
        double[][] all = new double[Math.toIntExact(graph.nodeCount())][];
        Arrays.fill(all, new double[dimension]);
        for (int number = 0; number < nodeIds.length; number++) {
            job.tick(number);
            double[] vector = vectors.of(number);
            if (vector != null) {
                all[(int) graph.nodeOf(nodeIds[number])] = vector;
            }
        }
        finish(property, graph.addNodeProperty(selection.labels(), property, all));
    }

    /** A node with no relationship has a closeness of 0. */
    public void addScores(Job job, String property, long[] nodeIds, double[] scores) {
        begin(job);
        double[] all = new double[Math.toIntExact(graph.nodeCount())];
        for (int number = 0; number < nodeIds.length; number++) {
            all[(int) graph.nodeOf(nodeIds[number])] = scores[number];
        }
        finish(property, graph.addFloats(selection.labels(), property, all));
    }

    /** A node with no relationship keeps its seed, or gets a community of its own. It adds each node's whole list, or its first id. */
    public void addCommunities(
            Job job,
            String property,
            @Nullable String seedProperty,
            long[] nodeIds,
            IntFunction<long[]> communities,
            boolean asLists) {
        begin(job);
        long[][] all = LongStream.range(0, graph.nodeCount())
                .mapToObj(selection.asLists(seedProperty))
                .toArray(long[][]::new);
        long next = Communities.firstIdAfter(
                Stream.concat(IntStream.range(0, nodeIds.length).mapToObj(communities), Stream.of(all))
                        .flatMapToLong(LongStream::of));
        for (int number = 0; number < nodeIds.length; number++) {
            all[(int) graph.nodeOf(nodeIds[number])] = communities.apply(number);
        }
        for (int node = 0; node < all.length; node++) {
            if (all[node].length == 0) {
                all[node] = new long[] {next};
                next++;
            }
        }
        finish(
                property,
                asLists
                        ? graph.addIntegerLists(selection.labels(), property, all)
                        : graph.addIntegers(
                                selection.labels(),
                                property,
                                Stream.of(all).mapToLong(list -> list[0]).toArray()));
    }

    /** A node with no relationship keeps its own label, if it has one. */
    public void addLabels(Job job, String property, String seedProperty, long[] nodeIds, long[] labels) {
        begin(job);
        long[] all = LongStream.range(0, graph.nodeCount())
                .map(selection.asIntegers(seedProperty))
                .toArray();
        for (int number = 0; number < nodeIds.length; number++) {
            all[(int) graph.nodeOf(nodeIds[number])] = labels[number];
        }
        finish(property, graph.addIntegers(selection.labels(), property, all));
    }

    private void finish(String property, boolean added) {
        if (!added) {
            throw propertyExists(property);
        }
        requireNotDropped();
    }

    private void begin(Job job) {
        // Otherwise the result could be that of a new graph of the same name, with other nodes.
        requireNotDropped();
        job.progress().report("adding to the GDS graph", 0);
    }

    private void requireNotDropped() {
        if (!graph.isInCatalog()) {
            throw new InputException("The result is lost, as " + selection.origin()
                    + " was dropped during the call. Project it and call again.");
        }
    }

    private InputException typeExists(String type) {
        return new InputException("The relationship type `" + type + "` already exists in " + selection.origin()
                + ". Choose another `mutateRelationshipType`, or remove it with gds.graph.relationships.drop().");
    }

    private InputException propertyExists(String property) {
        return new InputException("The node property `" + property + "` already exists in " + selection.origin()
                + ". Choose another `mutateProperty`, or remove it with gds.graph.nodeProperties.drop().");
    }
}
