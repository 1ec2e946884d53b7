/**
 * Reads the store into off-heap graphs through kernel cursors, and writes results back. Uses {@code neo4j.config} and
 * the algorithms' packages.
 */
package spectral.neo4j.store;
