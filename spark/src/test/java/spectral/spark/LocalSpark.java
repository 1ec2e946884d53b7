package spectral.spark;

import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import spectral.testing.TestGraph;

/** One Spark in local mode for all tests, on loopback. */
public final class LocalSpark {
    public static final SparkSession SPARK = SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 4)
            .config("spark.rpc.message.maxSize", 1)
            .getOrCreate();

    private LocalSpark() {}

    public static Dataset<Row> frame(String columns, List<Row> rows, int partitions) {
        return SPARK.createDataFrame(
                JavaSparkContext.fromSparkContext(SPARK.sparkContext()).parallelize(rows, partitions),
                StructType.fromDDL(columns));
    }

    public static Dataset<Row> frame(TestGraph graph, int partitions) {
        // As a broadcast, since rows that are parallelized travel with every task of every pass.
        JavaSparkContext spark = JavaSparkContext.fromSparkContext(SPARK.sparkContext());
        Broadcast<double[]> cells = spark.broadcast(graph.edges().stream()
                .flatMapToDouble(edge -> DoubleStream.of(edge.source(), edge.target(), edge.weight()))
                .toArray());
        return SPARK.createDataFrame(
                SPARK.range(0, graph.size(), 1, partitions).javaRDD().map(edge -> {
                    int at = 3 * edge.intValue();
                    return RowFactory.create(
                            (int) cells.value()[at], (int) cells.value()[at + 1], cells.value()[at + 2]);
                }),
                StructType.fromDDL("source INT, target INT, weight DOUBLE"));
    }

    /** The ids are the nodes' numbers, or those as text. */
    public static TestGraph graph(int nodeCount, Dataset<Row> edges) {
        TestGraph graph = new TestGraph(nodeCount);
        edges.collectAsList()
                .forEach(row -> graph.add(
                        Integer.parseInt(row.get(0).toString()),
                        Integer.parseInt(row.get(1).toString()),
                        row.getDouble(2)));
        return graph;
    }
}
