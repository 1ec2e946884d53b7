package spectral.neo4j.maintain;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.neo4j.config.GraphSelection;

/**
 * The committed relationships of one graph, for one thread. A read is no snapshot. It holds a transaction from its first use until it
 * is closed, which keeps Neo4j from reusing ids, and may be used again afterwards.
 */
interface Store extends AutoCloseable {
    /** Takes one relationship, with its weight as {@link Changes} gives it. Labels are not looked at. */
    interface Visitor {
        void visit(long id, long source, long target, double weight);
    }

    /** The nodes that have an edge, in ascending order. */
    void forEachNode(Job job, LongConsumer ids);

    void scan(Job job, Visitor visitor);

    /** The visitor may not read the store. */
    void forEachAt(long node, Visitor visitor);

    /** {@link Changes#ABSENT} unless the graph has this relationship between these nodes. */
    double weight(long id, long source, long target);

    boolean hasLabel(long node);

    /** With each {@code '*'} spelt out as things are now. */
    GraphSelection selection();

    /** Why this relationship's weight is bad, or null if it is gone or has been repaired. */
    @Nullable
    String complaintAbout(long id);

    /** Fails for a filter that compares with no stored value, and if asked for labels that leave out every relationship. */
    void requireSensible(Job job, boolean checksLabels);

    boolean isEmpty();

    @Override
    void close();
}
