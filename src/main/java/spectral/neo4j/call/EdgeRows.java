package spectral.neo4j.call;

/** Makes a row from an edge and its two ends. */
public interface EdgeRows<R> {
    R row(long edge, int source, int target);
}
