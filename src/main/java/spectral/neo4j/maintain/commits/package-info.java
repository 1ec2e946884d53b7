/**
 * Hears commits on the users' threads, and queues what they change for each sparsifier. Uses no other part of {@code maintain}.
 */
package spectral.neo4j.maintain.commits;
