package spectral.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.linalg.RowMatrix;

/** A level whose edges are listed. */
record EdgeLevel(Graph graph, RowMatrix lower) implements Level {
    EdgeLevel(Job job, Graph graph) {
        this(graph, RowMatrix.ofLowerEnds(job, graph));
    }

    @Override
    public void beginPass(Job job, int[] communities, Tallies scratch) {}

    @Override
    public void tally(int unit, int[] communities, IntToDoubleFunction cost, Tallies weights) {
        weights.addAll(lower.columns(unit), lower.values(unit), communities);
        weights.addAll(graph.rowTargets(unit), graph.rowWeights(unit), communities);
    }

    @Override
    public void move(int unit, int from, int to) {}

    @Override
    public double between(Job job, int[] communities, Tallies scratch) {
        double[] sums = new double[graph.laneCount()];
        graph.forEachLane(job, (lane, from, to) -> {
            double[] sum = {0};
            graph.forEachEdge(
                    from,
                    to,
                    (source, target, weight) -> sum[0] += communities[source] == communities[target] ? 0 : weight);
            sums[lane] += sum[0];
        });
        return Arrays.stream(sums).sum();
    }

    @Override
    public Level within(Job job, int[] communities, IntPredicate wanted) {
        return this;
    }

    @Override
    public Components pieces(Job job, int[] communities) {
        Components pieces = new Components(graph.nodeCount());
        graph.forEachEdge(job, (source, target, weight) -> {
            if (communities[source] == communities[target]) {
                pieces.join(source, target);
            }
        });
        return pieces;
    }

    @Override
    public Level merged(Job job, int[] larger, int count) {
        EdgeList edges = new EdgeList(job.arena());
        Tallies row = new Tallies(count);
        for (int node = 0; node < graph.nodeCount(); node++) {
            job.tick(node);
            row.addAll(graph.rowTargets(node), graph.rowWeights(node), larger);
            for (int i = 0; i < row.size(); i++) {
                if (row.community(i) != larger[node]) {
                    edges.add(larger[node], row.community(i), row.sum(row.community(i)));
                }
            }
            row.clear();
        }
        return new EdgeLevel(job, GraphBuilder.inUnit(job, count, 0, List.of(edges)));
    }
}
