package spectral.cooccurrence;

/** How the weights a between members and groups make the weight of two members. */
public enum Similarity {
    /** Σ a·a over their shared groups. */
    COUNT,
    /** The same, over both members' Euclidean lengths. */
    COSINE,
    /** Each group's term over its number of members less one. */
    NEWMAN
}
