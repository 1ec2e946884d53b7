package spectral.spark.job;

import static org.apache.spark.sql.functions.udf;

import java.io.IOException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;

/** CSV in, and Parquet out. */
final class EdgeFiles {
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    private EdgeFiles() {}

    /** Ids stay text. Each file's header is checked against the first one's, and a row of another width is an error. */
    static Dataset<Row> readCsv(SparkSession spark, String path, String separator) {
        spark.conf().set("spark.sql.csv.parser.columnPruning.enabled", false);
        Dataset<Row> rows = spark.read()
                .option("header", true)
                .option("sep", separator)
                .option("escape", "\"")
                .option("mode", "FAILFAST")
                .option("enforceSchema", false)
                .option("ignoreLeadingWhiteSpace", true)
                .option("ignoreTrailingWhiteSpace", true)
                .csv(path);
        if (Stream.of(rows.columns()).noneMatch("weight"::equalsIgnoreCase)) {
            return rows;
        }
        UDF1<@Nullable String, @Nullable Double> parser = EdgeFiles::parseWeight;
        return rows.withColumn("weight", udf(parser, DataTypes.DoubleType).apply(rows.col("weight")));
    }

    static void requireAbsent(SparkSession spark, String path) throws IOException {
        if (fileSystem(spark, path).exists(new Path(path))) {
            throw new InputException(path + " already exists. Choose another --output, or delete it.");
        }
    }

    static void writeParquet(Dataset<Row> edges, String path) throws IOException {
        requireAbsent(edges.sparkSession(), path);
        try {
            edges.write().parquet(path);
        } catch (Exception failure) {
            fileSystem(edges.sparkSession(), path).delete(new Path(path), true);
            throw failure;
        }
    }

    private static @Nullable Double parseWeight(@Nullable String text) {
        if (text != null && !DECIMAL.matcher(text).matches()) {
            throw new InputException("The weight '" + text + "' is not a number. Write it as 3, 0.25 or 1e-8.");
        }
        return text == null ? null : Double.valueOf(text);
    }

    private static FileSystem fileSystem(SparkSession spark, String path) throws IOException {
        return new Path(path).getFileSystem(spark.sparkContext().hadoopConfiguration());
    }
}
