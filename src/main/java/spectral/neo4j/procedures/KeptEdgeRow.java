package spectral.neo4j.procedures;

import java.util.function.LongToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import spectral.neo4j.call.Call;
import spectral.neo4j.store.GraphWriter;

/** One edge of a resulting graph. A node that is not in the store is null, and so is an original weight that is not known. */
public record KeptEdgeRow(
        @Nullable Node source,
        @Nullable Node target,
        double weight,
        long sourceNodeId,
        long targetNodeId,
        @Nullable Double originalWeight) {

    static Stream<KeptEdgeRow> stream(
            Call call, long[] ids, GraphWriter.Content kept, @Nullable LongToDoubleFunction originals) {
        return call.stream(kept.count(), edge -> {
            int source = kept.source(edge);
            int target = kept.target(edge);
            if (call.nodes().isGone(ids[source]) || call.nodes().isGone(ids[target])) {
                return null;
            }
            double weight = kept.weights().applyAsDouble(edge);
            return new KeptEdgeRow(
                    call.nodes().find(ids[source]),
                    call.nodes().find(ids[target]),
                    weight,
                    ids[source],
                    ids[target],
                    originals == null ? null : originals.applyAsDouble(edge));
        });
    }
}
