/**
 * Reads graphs from the catalog of Graph Data Science, and adds results to them. GDS is optional, so its types are named
 * only in {@code adapter}, which is loaded on first use. Uses {@code neo4j.config} and {@code neo4j.store}.
 */
package spectral.neo4j.gds;
