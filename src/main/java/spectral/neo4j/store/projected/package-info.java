/**
 * What a read gives to a call: the graph, its groups, and the ids and counts of its scan. Uses the rest of {@code
 * neo4j.store}.
 */
package spectral.neo4j.store.projected;
