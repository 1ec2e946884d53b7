package spectral.neo4j.gds;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.store.EdgeShare;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.ProjectedNodes;
import spectral.neo4j.store.StoreReader;

/** A GDS graph of any orientation as the input of a call. Threads take its nodes in small ranges, as they come free. */
public final class CatalogSource implements GraphSource {
    private static final long RELATIONSHIPS_PER_RANGE = 1 << 14;

    private final Selection selection;
    private final CatalogGraph graph;

    CatalogSource(Selection selection) {
        this.selection = selection;
        graph = selection.graph();
    }

    /** Adds to the very graph that this reads. */
    public CatalogWriter writer() {
        return new CatalogWriter(selection);
    }

    /** A stored type of the same name is most likely what the graph was projected from. */
    public void requireNoInput(String writtenType) {
        if (selection.types().contains(writtenType)) {
            throw new InputException("`writeRelationshipType` is '" + writtenType + "', which is an input type in "
                    + selection.origin() + ", and the input is never changed. Choose another type.");
        }
    }

    @Override
    public ProjectedNodes projectedNodes() {
        return selection;
    }

    @Override
    public Size size(StoreReader reader) {
        long relationships = relationshipCount();
        long labelled = selection.labels().containsAll(graph.labels())
                ? graph.nodeCount()
                : selection.labels().stream().mapToLong(graph::nodeCount).sum();
        return new Size(Math.min(Math.min(labelled, graph.nodeCount()), 2 * relationships), relationships);
    }

    @Override
    public void requireLabelsToAdmitAny(StoreReader reader) {
        for (String type : selection.types()) {
            CatalogGraph.Adjacency complain = graph.adjacency(type, null, (source, target, weight) -> {
                throw GraphTokens.labelsAdmitNone(
                        selection.config(),
                        Stream.of(source, target)
                                .map(node -> graph.labels().stream()
                                        .filter(label -> graph.hasAnyLabel(List.of(label))
                                                .test(node))
                                        .sorted()
                                        .toList())
                                .toList());
            });
            LongStream.range(0, graph.nodeCount()).forEach(complain::visit);
        }
    }

    @Override
    public List<EdgeShare> read(StoreReader reader) {
        return read(reader.job().part(0, 0.9), Window.all(graph), reader.nodesSeen());
    }

    @Override
    public void readInParts(StoreReader reader, Parts parts) {
        for (Window window : Window.cut(reader.job(), selection)) {
            try (Job part = reader.job().scope()) {
                parts.accept(part, read(part, window, reader.nodesSeen()));
            }
        }
    }

    private List<EdgeShare> read(Job job, Window window, IntConsumer nodesSeen) {
        long nodes = window.sourcesEnd();
        long ranges = 1 + relationshipCount() / RELATIONSHIPS_PER_RANGE;
        long rangeSize = 1 + graph.nodeCount() / ranges;
        List<CatalogCollector> collectors = Stream.generate(
                        () -> new CatalogCollector(job, selection, window, nodesSeen))
                .limit(Math.min(job.workers().threads(), ranges))
                .toList();
        AtomicLong next = new AtomicLong(window.from());
        job.forEach(collectors.size(), thread -> {
            try {
                for (long from; (from = next.getAndAdd(rangeSize)) < nodes; ) {
                    job.progress().report("reading", from / (double) nodes);
                    collectors.get(thread).collect(from, Math.min(nodes, from + rangeSize));
                }
            } finally {
                // After a failure, the other threads need not read on.
                next.set(nodes);
            }
        });
        return collectors.stream().map(CatalogCollector::finish).toList();
    }

    private long relationshipCount() {
        return selection.types().stream()
                .mapToLong(type -> graph.isUndirected(type)
                        ? (graph.relationshipCount(type) + 1) / 2
                        : graph.relationshipCount(type))
                .sum();
    }
}
