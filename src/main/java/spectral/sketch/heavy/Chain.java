package spectral.sketch.heavy;

import spectral.graph.Job;

/** What the decoder's chain of sparsifiers needs to know of one kind of matrix. Weights and γ are in the decoder's unit. */
sealed interface Chain permits DenseChain, GraphChain {
    /** The rows per column of the chain's own sparsifiers. */
    double rate();

    /** The eigenvalues of 0 that every such matrix has. */
    int nullity();

    /** A γ that hides nothing that matters. */
    double lastGamma(double[] diagonal);

    void invert(Job job, WeightedRows rows, double gamma, long seed, Inverse inverse);

    /** May reweigh a sample in place, towards the whole's diagonal. */
    void balance(Job job, WeightedRows sample, double[] diagonal);

    static Chain of(RowDictionary dictionary) {
        return dictionary instanceof GraphRows graph && !graph.signed()
                ? new GraphChain(graph)
                : new DenseChain(dictionary);
    }
}
