/**
 * Measures ε on a snapshot, on a thread of its own, and decides what follows from a miss. Uses {@code follow} and what that uses.
 */
package spectral.neo4j.maintain.measure;
