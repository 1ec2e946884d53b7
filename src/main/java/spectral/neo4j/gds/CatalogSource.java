package spectral.neo4j.gds;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.LongList;
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.GraphConfig;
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
    public LongFunction<LongStream> weightlessMembers(Job job) {
        GraphConfig config = selection.config();
        LongList pairs = new LongList(job.arena());
        for (String type : config.cooccurrence() == null ? List.<String>of() : selection.types()) {
            String property = config.selection().weightProperty();
            double ofType = config.selection().typeWeights().of(type);
            double missing = property == null
                    ? 1
                    : Objects.requireNonNullElse(config.selection().defaultWeight(), 1.0);
            boolean fromGroups =
                    Objects.requireNonNull(config.cooccurrence()).members() == CooccurrenceConfig.End.TARGET;
            CatalogGraph.Adjacency collect = graph.adjacency(
                    type,
                    property != null && graph.relationshipProperties(type).contains(property) ? property : null,
                    (source, target, weight) -> {
                        if (ofType == 0 || (Double.isNaN(weight) ? missing : weight) == 0) {
                            pairs.add(
                                    fromGroups
                                            ? Pairs.of((int) source, (int) target)
                                            : Pairs.of((int) target, (int) source));
                        }
                    });
            LongStream.range(0, property == null && ofType > 0 ? 0 : graph.nodeCount())
                    .forEach(collect::visit);
        }
        pairs.sort();
        return id -> {
            int group = (int) graph.nodeOf(id);
            long low = 0;
            for (long high = pairs.size(); low < high; ) {
                long middle = (low + high) >>> 1;
                low = Pairs.first(pairs.get(middle)) < group ? middle + 1 : low;
                high = low > middle ? high : middle;
            }
            return LongStream.range(low, pairs.size())
                    .map(pairs::get)
                    .takeWhile(pair -> Pairs.first(pair) == group)
                    .map(pair -> graph.idOf(Pairs.second(pair)));
        };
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
