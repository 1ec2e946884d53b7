package spectral.sparsify;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.operator.Heaviest;
import spectral.operator.Neighbourhoods;
import spectral.operator.WithNeighbourhoods;

/** Each node's k heaviest edges, exactly. Of equal weights the lower neighbour wins. */
public final class StrongestTies {
    private static final int NODES_PER_TASK = 64;

    private StrongestTies() {}

    /** The union over the nodes, with the graph's own weights, in the job's arena. */
    public static Graph of(Job job, WithNeighbourhoods graph, long k) {
        int most = (int) Math.min(k, graph.nodeCount());
        List<EdgeList> lists = Stream.generate(() -> new EdgeList(job.arena()))
                .limit(job.workers().threads())
                .toList();
        try (Job scratch = job.scope()) {
            Supplier<Neighbourhoods> neighbourhoods = graph.neighbourhoods(scratch);
            AtomicLong next = new AtomicLong();
            job.forEach(lists.size(), thread -> {
                Neighbourhoods own = neighbourhoods.get();
                Heaviest selection = new Heaviest(most, graph.weightTolerance());
                for (long from; (from = next.getAndAdd(NODES_PER_TASK)) < graph.nodeCount(); ) {
                    job.progress().report("strongest ties", from / (double) graph.nodeCount());
                    IntStream.range((int) from, (int) Math.min(graph.nodeCount(), from + NODES_PER_TASK))
                            .forEach(node -> {
                                job.progress().stopIfCancelled();
                                own.offerNeighbours(node, selection);
                                selection.drain(
                                        (other, weight) -> lists.get(thread).add(node, other, 1));
                            });
                }
            });
        }
        Graph ties = GraphBuilder.inUnit(job, graph.nodeCount(), graph.unitExponent(), lists);
        return ties.withWeights(job, weightsIn(job, graph, ties));
    }

    /** The weight that each edge of a subgraph has in the graph, in the graph's unit and the job's arena. */
    public static DoubleArray weightsIn(Job job, WithNeighbourhoods graph, Graph subgraph) {
        DoubleArray weights = job.arena().doubles(subgraph.edgeCount());
        job.forEachRange(subgraph.edgeCount(), (from, to) -> {
            int source = subgraph.source(from);
            for (long edge = from; edge < to; edge++) {
                while (subgraph.rowEnd(source) <= edge) {
                    source++;
                }
                weights.set(edge, graph.weightBetween(source, subgraph.targets().get(edge)));
            }
        });
        return weights;
    }
}
