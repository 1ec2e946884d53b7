/**
 * {@code spectral.related} and {@code spectral.recommend}: their sources, filters and rows. Uses {@code ranking},
 * {@code neo4j.call} and the shared summaries.
 */
package spectral.neo4j.procedures.ranking;
