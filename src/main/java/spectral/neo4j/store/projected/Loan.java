package spectral.neo4j.store.projected;

import spectral.api.Internal;
import spectral.memory.SharedValue;
import spectral.neo4j.runtime.NodeDeletions;
import spectral.operator.WithEquivalent;

/**
 * A projection that many calls share, and that stays for as long as this is open. Its operator serves one call. It
 * reflects so many {@link NodeDeletions}.
 */
@Internal
public record Loan(ProjectedGraph graph, SharedValue<?> hold, long deletionsReflected) implements AutoCloseable {
    public Loan {
        graph = new ProjectedGraph(
                (WithEquivalent) graph.operator().forAnotherThread(), graph.scan(), graph.loops(), graph.groups());
    }

    @Override
    public void close() {
        hold.close();
    }
}
