package spectral.ranking;

/** A node's score. The true one lies within {@code error} of it. */
public record Score(int node, double score, double error) {}
