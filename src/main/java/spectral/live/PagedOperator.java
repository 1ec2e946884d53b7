package spectral.live;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.operator.GraphOperator;
import spectral.operator.Neighbourhoods;
import spectral.operator.WithNeighbourhoods;

/** What the operators on a snapshot's pages share. Weights are true ones. */
abstract class PagedOperator implements WithNeighbourhoods, Neighbourhoods {
    final Snapshot snapshot;

    PagedOperator(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    @Override
    public int nodeCount() {
        return snapshot.nodeCount();
    }

    @Override
    public int unitExponent() {
        return 0;
    }

    @Override
    public Components components(Job job) {
        try (Job scratch = job.scope()) {
            return snapshot.copy(scratch, 0).components(scratch);
        }
    }

    @Override
    public @Nullable Graph approximation(Job job, long seed) {
        Graph own = snapshot.copy(job, 0).approximation(job, seed);
        if (own == null) {
            return null;
        }
        EdgeList edges = new EdgeList(job.arena(), own.edgeCount());
        own.forEachEdge(job, (source, target, weight) -> edges.add(source, target, own.trueWeight(weight)));
        return GraphBuilder.inUnit(job, nodeCount(), 0, List.of(edges));
    }

    @Override
    public Supplier<Neighbourhoods> neighbourhoods(Job job) {
        return () -> this;
    }

    @Override
    public GraphOperator forAnotherThread() {
        return Objects.requireNonNull(snapshot.operator());
    }
}
