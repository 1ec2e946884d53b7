/**
 * Reads a procedure's configuration map into typed records, with errors that name the key, the value and what is
 * allowed. Untyped values stop here. Uses the algorithms' packages, and no other part of {@code spectral.neo4j}.
 */
package spectral.neo4j.config;
