/**
 * The graph of shared neighbours, as an operator and a sampler. Time and memory follow the memberships, never the pairs.
 */
@NullMarked
package spectral.cooccurrence;

import org.jspecify.annotations.NullMarked;
