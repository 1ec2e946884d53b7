package spectral.neo4j.store;

import java.util.List;

/** Somewhere that a graph is read from. */
public interface GraphSource {
    /** Upper bounds, known before reading. */
    record Size(long nodes, long relationships) {}

    Size size(StoreReader reader);

    /** The graph's edges, in the arena of the reader's job. */
    List<EdgeShare> read(StoreReader reader);
}
