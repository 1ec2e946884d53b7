package spectral.spark;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The measured run of the manual: 50 million generated edges, through Parquet, in local mode. It prints its figures. */
public final class FiftyMillion {
    private static final int NODES = 50_000;
    private static final long EDGES = 50_000_000;

    private FiftyMillion() {}

    public static void main(String[] args) {
        // Nine edges in ten stay inside a group of 5,000 nodes.
        LocalSpark.SPARK
                .range(0, EDGES, 1, 8)
                .selectExpr("id % " + NODES + " AS source", "abs(xxhash64(id)) AS luck", "0.1 + rand(1) AS weight")
                .selectExpr(
                        "source",
                        "if(luck % 10 = 0, luck div 10 % " + NODES
                                + ", source div 5000 * 5000 + luck div 10 % 5000) AS target",
                        "weight")
                .write()
                .mode("overwrite")
                .parquet(args[0]);
        Dataset<Row> edges = LocalSpark.SPARK.read().parquet(args[0]);
        for (boolean certify : new boolean[] {false, true}) {
            String group = "certify " + certify;
            LocalSpark.SPARK.sparkContext().setJobGroup(group, group, false);
            long start = System.nanoTime();
            SparkSparsifier.Result result = SparkSparsifier.ofEdges(edges, new SparkOptions(0.5, certify, 1, 1L << 30));
            System.out.printf(
                    "%d partitions, certify %s: %.0f s, %d jobs, %.1f edges per node, epsilon %s%n",
                    edges.javaRDD().getNumPartitions(),
                    certify,
                    (System.nanoTime() - start) / 1e9,
                    LocalSpark.SPARK.sparkContext().statusTracker().getJobIdsForGroup(group).length,
                    result.keptCount() / (double) NODES,
                    certify ? result.measurement().epsilon() : null);
        }
    }
}
