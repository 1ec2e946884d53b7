/**
 * Benchmarks that run the built jar beside Graph Data Science in a real Neo4j, and the dense graphs they use. They
 * reach the plugin only through Cypher, and are not in the plugin jar.
 */
@NullMarked
package spectral.bench;

import org.jspecify.annotations.NullMarked;
