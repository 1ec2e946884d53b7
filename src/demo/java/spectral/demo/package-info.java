/**
 * The demo: reads or generates a graph, sparsifies it in a real Neo4j, and draws it before and after. It reaches the
 * plugin only through Cypher, as a user does, and is not in the plugin jar.
 */
@NullMarked
package spectral.demo;

import org.jspecify.annotations.NullMarked;
