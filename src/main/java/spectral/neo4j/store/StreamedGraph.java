package spectral.neo4j.store;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.EdgeList;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.neo4j.config.GraphConfig;
import spectral.operator.StoredOperator;

/**
 * A source's edges as a stream, with parallel and opposite relationships merged. Only one small part is held at a
 * time. Within a part, edges come in the order of their ends' ids, and nodes are numbered as they appear, so nothing depends on the
 * threads. A pass that finds another graph than the first one did is an error.
 */
public final class StreamedGraph implements EdgeStream {
    private static final int UNSEEN = -1;

    private final StoreReader reader;
    private final GraphSource source;
    private final GraphConfig config;
    private final long expectedRelationships;
    private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    private final LongArrayList nodeIds = new LongArrayList();
    private @Nullable Pass first;
    private long readingNanos;

    private static final class Pass {
        private long relationships;
        private long skipped;
        private long edges;
        private long checksum;
        private long visitingNanos;
    }

    public StreamedGraph(StoreReader reader, GraphSource source, GraphConfig config) {
        this.reader = reader;
        this.source = source;
        this.config = config;
        expectedRelationships = Math.max(1, source.size(reader).relationships());
        numbers.defaultReturnValue(UNSEEN);
    }

    @Override
    public void forEachEdge(Job job, Graph.Edges edges) {
        Pass pass = new Pass();
        long start = System.nanoTime();
        try (Job scratch = job.scope()) {
            source.readInParts(reader.in(scratch.quiet()), (partJob, shares) -> {
                pass(partJob, reader.in(partJob).projectPart(shares, config), pass, edges);
                job.progress().report("reading", pass.relationships / (double) expectedRelationships);
            });
        }
        readingNanos += System.nanoTime() - start - pass.visitingNanos;
        if (first == null) {
            first = pass;
        } else if (pass.checksum != first.checksum) {
            throw changed();
        }
    }

    /** Of all passes so far, without the work done on the edges. */
    public Duration readingTime() {
        return Duration.ofNanos(readingNanos);
    }

    public long edgeCount() {
        return first == null ? 0 : first.edges;
    }

    /** A sample of the stream in the place of the graph, with the counts of the first pass. */
    public ProjectedGraph standIn(Job job, Graph sample) {
        long[] sorted = nodeIds.longStream().sorted().toArray();
        int[] ranks = nodeIds.longStream()
                .mapToInt(id -> Arrays.binarySearch(sorted, id))
                .toArray();
        EdgeList edges = new EdgeList(job.arena(), sample.edgeCount());
        sample.forEachEdge(job, (from, to, weight) -> edges.add(ranks[from], ranks[to], weight));
        Pass pass = first == null ? new Pass() : first;
        return new ProjectedGraph(
                new StoredOperator(GraphBuilder.like(job, sample, List.of(edges))),
                sorted,
                pass.relationships,
                pass.skipped,
                new double[0],
                null,
                new long[0]);
    }

    private void pass(Job job, ProjectedGraph part, Pass pass, Graph.Edges edges) {
        Graph graph = part.operator().equivalent();
        long[] ids = part.nodeIds();
        int[] known = new int[ids.length];
        Arrays.fill(known, UNSEEN);
        long start = System.nanoTime();
        graph.forEachEdge(job, (from, to, stored) -> {
            known[from] = known[from] == UNSEEN ? number(ids[from]) : known[from];
            known[to] = known[to] == UNSEEN ? number(ids[to]) : known[to];
            double weight = graph.expressibleWeight(stored);
            pass.checksum += Hashing.hash(Double.doubleToRawLongBits(weight), Pairs.of(known[from], known[to]));
            edges.visit(known[from], known[to], weight);
        });
        pass.visitingNanos += System.nanoTime() - start;
        pass.relationships += part.relationshipCount();
        pass.skipped += part.skippedCount();
        pass.edges += graph.edgeCount();
        reader.nodesSeen().accept(nodeIds.size());
    }

    private int number(long id) {
        int number = numbers.get(id);
        if (number != UNSEEN) {
            return number;
        }
        if (first != null) {
            throw changed();
        }
        numbers.put(id, nodeIds.size());
        nodeIds.add(id);
        return nodeIds.size() - 1;
    }

    private static InputException changed() {
        return new InputException(
                "The graph changed while `certify: true` was reading it again, so no ε can be measured."
                        + " Call again when nothing writes to it, or with `certify: false`.");
    }
}
