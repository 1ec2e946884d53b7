/**
 * Runs one procedure call: it reads the graph, computes within the limits, and delivers rows or properties. {@link
 * spectral.neo4j.call.NodeAnalysis} does so in all four modes. May use every package but {@code neo4j.procedures}.
 */
package spectral.neo4j.call;
