/** The {@code spark-submit} job, with its sources and sinks: files, and Neo4j through the Java driver. */
@NullMarked
package spectral.spark.job;

import org.jspecify.annotations.NullMarked;
