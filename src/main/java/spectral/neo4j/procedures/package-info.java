/**
 * The Cypher procedures and their rows. Each reads its configuration, opens a {@link spectral.neo4j.procedures.Call}
 * and hands the graph to an algorithm. May use every other package.
 */
package spectral.neo4j.procedures;
