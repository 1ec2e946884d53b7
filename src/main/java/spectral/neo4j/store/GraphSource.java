package spectral.neo4j.store;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.runtime.NodeDeletions;

/** Somewhere that a graph is read from. */
public interface GraphSource {
    /** Upper bounds, known before reading. */
    record Size(long nodes, long relationships) {}

    /** Takes one part of a graph, which lives in the arena of the job given. */
    interface Parts {
        void accept(Job job, List<EdgeShare> shares);
    }

    Size size(StoreReader reader);

    /** The graph's edges, in the arena of the reader's job. */
    List<EdgeShare> read(StoreReader reader);

    /**
     * Gives the edges in parts of bounded size, in an order that does not depend on the threads, with all relationships
     * between two nodes in one part. A source that is small by nature gives one part.
     */
    default void readInParts(StoreReader reader, Parts parts) {
        parts.accept(reader.job(), read(reader));
    }

    /** For a graph that was read as empty: fails if that is only because its labels leave out every relationship. */
    default void requireLabelsToAdmitAny(StoreReader reader) {}

    /** The keys to build the graph by. A source that is of one kind by nature puts that in. */
    default GraphConfig asRead(GraphConfig asked) {
        return asked;
    }

    /** For memberships that are not the store's: by a group's id, the nodes whose relationships to it weigh 0. */
    default LongFunction<LongStream> weightlessMembers(Job job) {
        return group -> LongStream.empty();
    }

    /**
     * For a graph in memory, how many {@link NodeDeletions} it reflects at least. Empty for one that is read from where
     * its nodes are.
     */
    default OptionalLong deletionsReflected() {
        return OptionalLong.empty();
    }

    /** Null if the graph's nodes are the store's own. */
    default @Nullable ProjectedNodes projectedNodes() {
        return null;
    }
}
