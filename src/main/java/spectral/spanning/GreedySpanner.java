package spectral.spanning;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.memory.LongArray;

/**
 * A subgraph in which no distance is more than {@code stretch} times that in the graph, whose weights are lengths.
 *
 * <p>It is the greedy spanner of Althöfer, Das, Dobkin, Joseph and Soares: take the edges from the shortest up, and keep
 * each that has no short detour yet. That proves the stretch, and at most n^(1+1/k) + n edges for a stretch of 2k − 1.
 * Edges come in rounds of doubling size. A round first drops, on all threads, those that earlier rounds have spanned, which
 * changes nothing in the result. At worst it takes one search for each edge. The result lives in the job's arena.
 */
public final class GreedySpanner {
    // A detour that ties but for rounding counts, so that the graph's scale changes no choice.
    private static final double ROUNDING = 1e-13;
    private static final int MOST_SAMPLES = 1 << 14;
    private static final long NO_EDGE = -1;

    private final Job job;
    private final Graph graph;
    private final double stretch;
    private final double zero;
    private final GrowingGraph spanner;
    private final List<PathSearch> searches;

    private GreedySpanner(Job job, Graph graph, long stretch, double zero) {
        this.zero = zero;
        this.job = job;
        this.graph = graph;
        this.stretch = stretch * (1 + ROUNDING);
        spanner = new GrowingGraph(job.arena(), graph.nodeCount());
        searches = Stream.generate(() -> new PathSearch(spanner))
                .limit(job.workers().threads())
                .toList();
    }

    /** Edges of the true length {@code zero} count as having none, and so they come back. */
    public static Graph of(Job job, Graph graph, long stretch, double zero) {
        try (Job scratch = job.scope()) {
            GreedySpanner greedy = new GreedySpanner(scratch, graph, stretch, Math.scalb(zero, -graph.unitExponent()));
            long[] lastEdges = greedy.lastEdgesOfRounds();
            for (int round = 0; round <= lastEdges.length; round++) {
                job.progress().report("spanner", round / (lastEdges.length + 1.0));
                greedy.keepThoseWithoutDetour(greedy.unspanned(
                        round == 0 ? NO_EDGE : lastEdges[round - 1],
                        round == lastEdges.length ? NO_EDGE : lastEdges[round]));
            }
            Graph kept = GraphBuilder.like(job, graph, List.of(greedy.spanner.edges()));
            for (long edge = 0; edge < kept.edgeCount(); edge++) {
                if (kept.weights().get(edge) == greedy.zero) {
                    kept.weights().set(edge, 0);
                }
            }
            return kept;
        }
    }

    /** From evenly spaced edges, so that the first round has about one edge a node. */
    private long[] lastEdgesOfRounds() {
        long stride = 1 + graph.edgeCount() / MOST_SAMPLES;
        long[] samples = LongStream.range(0, graph.edgeCount() / stride)
                .map(index -> index * stride)
                .toArray();
        LongArrays.quickSort(samples, this::compare);
        return LongStream.iterate(1 + graph.nodeCount() / stride, rank -> rank < samples.length, rank -> 2 * rank)
                .map(rank -> samples[(int) rank])
                .toArray();
    }

    /** The edges after one and up to another that have no detour yet. */
    private LongArray unspanned(long after, long last) {
        LongArray found = job.arena().longs(0);
        long[] count = {0};
        AtomicInteger nextRow = new AtomicInteger();
        job.forEach(searches.size(), thread -> {
            PathSearch search = searches.get(thread);
            for (int source; (source = nextRow.getAndIncrement()) < graph.nodeCount(); ) {
                search.startFrom(source);
                for (long edge = graph.rowStart(source); edge < graph.rowEnd(source); edge++) {
                    boolean inRound = (after == NO_EDGE || compare(after, edge) < 0)
                            && (last == NO_EDGE || compare(edge, last) <= 0);
                    if (inRound && !hasDetour(search, edge)) {
                        synchronized (count) {
                            found.growTo(count[0] + 1);
                            found.set(count[0]++, edge);
                        }
                    }
                }
            }
        });
        found.resize(count[0]);
        return found;
    }

    private void keepThoseWithoutDetour(LongArray edges) {
        try (edges) {
            sort(edges);
            PathSearch search = searches.get(0);
            for (long index = 0; index < edges.length(); index++) {
                long edge = edges.get(index);
                int source = graph.source(edge);
                search.startFrom(source);
                if (!hasDetour(search, edge)) {
                    spanner.add(
                            source, graph.targets().get(edge), graph.weights().get(edge));
                }
            }
        }
    }

    private boolean hasDetour(PathSearch search, long edge) {
        job.progress().stopIfCancelled();
        double length = graph.weights().get(edge);
        return search.reaches(graph.targets().get(edge), length * (length == zero ? graph.nodeCount() : stretch));
    }

    private void sort(LongArray edges) {
        it.unimi.dsi.fastutil.Arrays.quickSort(
                0, Math.toIntExact(edges.length()), (a, b) -> compare(edges.get(a), edges.get(b)), (a, b) -> {
                    job.tick(a);
                    long edge = edges.get(a);
                    edges.set(a, edges.get(b));
                    edges.set(b, edge);
                });
    }

    /** Equal lengths go node by node, which spans a clique by a star. */
    private int compare(long first, long second) {
        int byLength =
                Double.compare(graph.weights().get(first), graph.weights().get(second));
        return byLength != 0 ? byLength : Long.compare(first, second);
    }
}
