package spectral.neo4j.call;

import java.util.List;
import spectral.graph.GraphBuilder;
import spectral.memory.MemoryBudget;
import spectral.memory.OverBudgetException;
import spectral.neo4j.store.GraphSource;

/** The least off-heap memory that a call needs, for so many nodes and relationships. */
public interface MemoryNeed {
    MemoryNeed READING_ONLY = (nodes, relationships) -> GraphBuilder.PEAK_BYTES_PER_EDGE * relationships;

    long bytes(long nodes, long relationships);

    /** For graphs on the nodes of the first. */
    default void requireRoom(MemoryBudget budget, List<GraphSource.Size> sizes) {
        long relationships =
                sizes.stream().mapToLong(GraphSource.Size::relationships).sum();
        try {
            budget.requireRoomFor(bytes(sizes.get(0).nodes(), relationships));
        } catch (OverBudgetException tooLarge) {
            throw new OverBudgetException(
                    tooLarge,
                    "The need is estimated from " + relationships
                            + " relationships; `sudo: true` starts the job anyway, within the same limit.");
        }
    }
}
