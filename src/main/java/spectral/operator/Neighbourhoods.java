package spectral.operator;

/** One thread's way to the edges at each node of a graph. */
public interface Neighbourhoods {
    /** Takes one neighbour. */
    interface Visitor {
        void visit(int neighbour, double weight);
    }

    /** A neighbour may come more than once, with parts of its weight. */
    void forEachNeighbour(int node, Visitor visitor);

    /** How many visits {@link #forEachNeighbour} makes, about. */
    long work(int node);

    /** Offers at least the neighbours that the selection would keep, each once and with its whole weight. */
    default void offerNeighbours(int node, Heaviest selection) {
        forEachNeighbour(node, selection::offer);
    }
}
