/**
 * Scores that spread from some nodes to the others: direct ties, personalised PageRank, recommendations and labels.
 * Uses {@code operator} and the packages below it.
 */
package spectral.ranking;
