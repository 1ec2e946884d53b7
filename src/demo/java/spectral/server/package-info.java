/**
 * Runs a real Neo4j server, assembled from Maven artifacts, in a process of its own on loopback. The demo, the
 * benchmarks and the integration tests share it; it uses the Java driver and nothing of the plugin but its jar.
 */
@NullMarked
package spectral.server;

import org.jspecify.annotations.NullMarked;
