/**
 * Leads queued changes into the sparsifier in memory and on to the written relationships, on the worker's thread. Uses {@code commits}
 * and {@code files}.
 */
package spectral.neo4j.maintain.follow;
