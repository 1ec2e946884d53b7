/**
 * Sparsifies DataFrames. Spark moves the data, and the plugin's Neo4j-free packages do the work, in its tasks and on its
 * driver. {@link spectral.spark.SparkSparsifier} is the way in.
 */
@NullMarked
package spectral.spark;

import org.jspecify.annotations.NullMarked;
