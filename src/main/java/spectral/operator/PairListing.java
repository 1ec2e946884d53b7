package spectral.operator;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/** Builds a co-occurrence graph plainly, one member's row at a time, for as long as it stays small. */
record PairListing(Cooccurrence graph) {
    @Nullable
    Graph list(Job job, long mostEdges) {
        long leastEdges = leastEdges(job);
        if (leastEdges > mostEdges) {
            return null;
        }
        job.arena().requireRoomFor((double) GraphBuilder.PEAK_BYTES_PER_EDGE * leastEdges);
        Graph stars = graph.equivalent();
        EdgeList edges = new EdgeList(job.arena());
        double[] row = new double[graph.nodeCount()];
        IntArrayList met = new IntArrayList();
        for (int member = 0; member < graph.nodeCount(); member++) {
            job.progress().report("listing the pairs", member / (double) graph.nodeCount());
            for (long edge = stars.rowStart(member); edge < stars.rowEnd(member); edge++) {
                job.tick(edge << 6);
                addGroup(
                        member,
                        stars.targets().get(edge) - graph.nodeCount(),
                        stars.weights().get(edge),
                        row,
                        met);
            }
            for (int i = 0; i < met.size(); i++) {
                edges.add(member, met.getInt(i), row[met.getInt(i)]);
                row[met.getInt(i)] = 0;
            }
            met.clear();
            if (edges.size() > mostEdges) {
                edges.close();
                return null;
            }
        }
        return GraphBuilder.inUnit(job, graph.nodeCount(), graph.unitExponent(), List.of(edges));
    }

    /** Each member has an edge to all of its largest group. */
    private long leastEdges(Job job) {
        int[] largest = new int[graph.nodeCount()];
        graph.equivalent()
                .forEachEdge(
                        job,
                        (member, star, weight) -> largest[member] =
                                Math.max(largest[member], graph.groups().size(star - largest.length) - 1));
        return Arrays.stream(largest).asLongStream().sum() / 2;
    }

    private void addGroup(int member, int group, double weight, double[] row, IntArrayList met) {
        IntArray.Slice others = graph.groups().members(group);
        DoubleArray.Slice weights = graph.groups().weights(group);
        double share = weight / graph.groups().total(group);
        for (int i = 0; i < others.length(); i++) {
            int other = others.get(i);
            if (other > member) {
                if (row[other] == 0) {
                    met.add(other);
                }
                row[other] += share * weights.get(i);
            }
        }
    }
}
