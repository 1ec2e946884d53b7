/**
 * Keeps sparsifiers current: one {@link spectral.neo4j.maintain.Maintenance} for each database, and one worker thread for each
 * sparsifier. Uses {@code neo4j.config}, {@code neo4j.runtime}, {@code neo4j.store} and the algorithms.
 *
 * <p>A commit is heard and queued by {@code commits}. The worker's {@code Rounds} lead it through {@code follow} into the written
 * relationships, and {@code measure} checks the result. A held graph has a worker of its own in front, which publishes snapshots.
 * {@code files} keeps what must outlive a restart.
 */
package spectral.neo4j.maintain;
