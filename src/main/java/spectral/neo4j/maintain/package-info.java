/**
 * Keeps sparsifiers current: commit, queue, sketch, sparsifier, difference, small writes. It also stores their
 * definitions and checkpoints. Uses {@code neo4j.config}, {@code neo4j.runtime}, {@code neo4j.store} and the algorithms.
 */
package spectral.neo4j.maintain;
