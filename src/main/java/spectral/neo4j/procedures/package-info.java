/**
 * The Cypher procedures and their rows. Each reads its keys, and has {@code neo4j.call} run an algorithm. May use
 * every other package.
 */
package spectral.neo4j.procedures;
