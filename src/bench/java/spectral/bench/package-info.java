/**
 * Benchmarks, and the dense graphs they use. Most run the built jar in a real Neo4j, and the rest call the algorithms
 * directly. They are not in the plugin jar.
 */
@NullMarked
package spectral.bench;

import org.jspecify.annotations.NullMarked;
