package spectral.neo4j.procedures;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import spectral.neo4j.config.NodeReference;
import spectral.neo4j.config.QuestionConfig;

/**
 * Which of a graph's nodes may have a row: those that the keys allow, that are still there, and that the user may see.
 * It looks into the store once for each node that it is asked about, so only the call's own thread may ask until all
 * are {@linkplain #decideAll decided}.
 */
final class RowFilter implements IntPredicate {
    private final AskedGraph graph;
    private final BitSet decided = new BitSet();
    private final BitSet allowed = new BitSet();
    private final @Nullable BitSet targets;
    private final LongPredicate hasLabel;

    RowFilter(AskedGraph graph, QuestionConfig config) {
        this.graph = graph;
        List<NodeReference> wanted = config.targetNodes();
        targets = wanted == null ? null : numbersOf(wanted);
        decided.or(numbersOf(config.excludeNodes()));
        hasLabel = config.targetLabels().isEmpty()
                ? id -> true
                : graph.call().nodes().hasAnyLabel(config.targetLabels());
    }

    boolean allowsNone() {
        return targets != null && targets.isEmpty();
    }

    void decideAll() {
        for (int node = 0; node < graph.operator().nodeCount(); node++) {
            graph.call().job().tick(node);
            decide(node);
        }
    }

    @Override
    public boolean test(int node) {
        decide(node);
        return allowed.get(node);
    }

    private void decide(int node) {
        if (!decided.get(node)) {
            long id = graph.idOf(node);
            allowed.set(
                    node,
                    (targets == null || targets.get(node))
                            && hasLabel.test(id)
                            && !graph.call().nodes().isGone(id));
            decided.set(node);
        }
    }

    private BitSet numbersOf(List<NodeReference> nodes) {
        BitSet numbers = new BitSet();
        nodes.stream()
                .mapToLong(node -> graph.call().nodes().findIn(node))
                .mapToInt(graph::numberOf)
                .filter(number -> number != AskedGraph.OUTSIDE)
                .forEach(numbers::set);
        return numbers;
    }
}
