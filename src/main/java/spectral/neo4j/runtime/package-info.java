/**
 * What the whole plugin shares within one server: its setting, its memory limits, the running jobs, and the extension
 * that creates them. Uses the algorithms' packages, and no other part of {@code spectral.neo4j}.
 */
package spectral.neo4j.runtime;
