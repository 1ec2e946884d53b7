package spectral.neo4j.maintain;

import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.kernel.api.KernelTransaction;
import spectral.graph.Job;
import spectral.memory.Arena;
import spectral.memory.LongList;
import spectral.memory.LongMap;
import spectral.neo4j.store.Cursors;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.RelationshipScan;
import spectral.neo4j.store.WeightReader;

/** Finds the nodes of a stored graph, on all threads. It is no snapshot. It reads properties only until both ends have an edge. */
final class GraphNodes implements RelationshipScan.Visitor {
    private static final long EXCLUDED = 0;
    private static final long ADMITTED = 1;
    private static final long HAS_EDGE = 2;

    private final GraphTokens tokens;
    private final WeightReader weights;
    private final LongMap states;

    private GraphNodes(Arena arena, GraphTokens tokens) {
        this.tokens = tokens;
        weights = new WeightReader(tokens);
        states = new LongMap(arena);
    }

    /** Gives the ids in ascending order, and may repeat one. */
    static void forEach(Job job, KernelTransaction transaction, GraphTokens tokens, LongConsumer action) {
        try (Job scratch = job.scope()) {
            RelationshipScan scan = new RelationshipScan(scratch, transaction, tokens.types());
            List<GraphNodes> shares = Stream.generate(() -> new GraphNodes(scratch.arena(), tokens))
                    .limit(scan.usefulThreads())
                    .toList();
            scan.run(shares);
            LongList ids = new LongList(scratch.arena());
            shares.forEach(share -> share.states.forEach((id, state) -> {
                if (state == HAS_EDGE) {
                    ids.add(id);
                }
            }));
            ids.sort();
            for (long at = 0; at < ids.size(); at++) {
                action.accept(ids.get(at));
            }
        }
    }

    @Override
    public void visit(Cursors cursors, RelationshipScanCursor relationship) {
        long source = relationship.sourceNodeReference();
        long target = relationship.targetNodeReference();
        if (Math.min(stateOf(cursors, source), stateOf(cursors, target)) == ADMITTED
                && weights.filter().passes(cursors, relationship)
                && Changes.counts(weights.weightOf(cursors, relationship))) {
            states.put(source, HAS_EDGE);
            states.put(target, HAS_EDGE);
        }
    }

    private long stateOf(Cursors cursors, long node) {
        long state = states.get(node);
        if (state == LongMap.ABSENT) {
            state = tokens.admits(cursors, node) ? ADMITTED : EXCLUDED;
            states.put(node, state);
        }
        return state;
    }
}
