package spectral.spark.job;

import java.io.IOException;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.graph.InputException;
import spectral.memory.OverBudgetException;
import spectral.spark.SparkOptions;
import spectral.spark.SparkSparsifier;
import spectral.sparsify.Measurement;

/** The {@code spark-submit} job. Nothing is written until the sparsifier is complete. {@link Arguments#USAGE} has the options. */
public final class SparsifyJob {
    private SparsifyJob() {}

    public static void main(String[] words) {
        try {
            Arguments arguments = new Arguments(words);
            try (SparkSession spark = SparkSession.builder().appName("spectral").getOrCreate()) {
                System.out.println(run(spark, arguments));
            }
        } catch (InputException | OverBudgetException | Neo4jException refusal) {
            System.err.println(refusal.getMessage());
            System.exit(2);
        }
    }

    /** Returns a line that sums up the result. */
    static String run(SparkSession spark, Arguments arguments) {
        SparkOptions options = new SparkOptions(
                arguments.parsed("--epsilon", Double::valueOf, 0.5),
                !arguments.has("--no-certify"),
                arguments.parsed(
                        "--seed", Long::valueOf, ThreadLocalRandom.current().nextLong(1L << 53)),
                arguments.parsed("--off-heap", JavaUtils::byteStringAsBytes, SparkOptions.DEFAULT_OFF_HEAP_BYTES));
        try (IdHold hold = arguments.has("--write-type") && !arguments.has("--key-property")
                ? new IdHold(address(arguments))
                : null) {
            Neo4jSink sink = checkOutput(spark, arguments);
            Dataset<Row> input = read(spark, arguments);
            SparkSparsifier.Result result = arguments.has("--changes")
                    ? SparkSparsifier.ofChanges(input, options)
                    : SparkSparsifier.ofEdges(input, options);
            if (sink == null) {
                EdgeFiles.writeParquet(result.edges(), arguments.text("--output"));
            } else {
                sink.write(result.edges(), hold == null ? () -> {} : hold::requireUnbroken);
            }
            Measurement measurement = result.measurement();
            return "keptCount=" + result.keptCount() + " epsilon="
                    + (measurement == null ? null : measurement.epsilon()) + " seed=" + options.seed();
        } catch (Exception failure) {
            throw explained(failure);
        }
    }

    /** Null for a file. */
    private static @Nullable Neo4jSink checkOutput(SparkSession spark, Arguments arguments) throws IOException {
        if (arguments.has("--output")) {
            EdgeFiles.requireAbsent(spark, arguments.text("--output"));
            return null;
        }
        if (arguments.text("--write-type").equals(arguments.text("--type"))) {
            throw new InputException(
                    "--write-type is the input's type, and the input is never changed. Choose another.");
        }
        Neo4jSink sink = new Neo4jSink(
                address(arguments),
                arguments.text("--write-type"),
                arguments.parsed("--write-property", name -> name, "weight"),
                arguments.find("--key-property"),
                UUID.randomUUID().toString());
        if (!arguments.has("--replace")) {
            sink.requireEmpty();
        }
        return sink;
    }

    private static Dataset<Row> read(SparkSession spark, Arguments arguments) {
        if (arguments.has("--neo4j")) {
            return new Neo4jSource(
                            address(arguments),
                            arguments.text("--type"),
                            arguments.find("--weight-property"),
                            arguments.find("--key-property"))
                    .read(
                            spark,
                            arguments.parsed(
                                    "--partitions",
                                    Integer::valueOf,
                                    spark.sparkContext().defaultParallelism()));
        }
        return arguments.has("--csv")
                ? EdgeFiles.readCsv(spark, arguments.text("--csv"), arguments.parsed("--separator", text -> text, ","))
                : spark.read().parquet(arguments.text("--parquet"));
    }

    private static Neo4jAddress address(Arguments arguments) {
        return new Neo4jAddress(arguments.text("--neo4j"), arguments.find("--database"));
    }

    /** Spark reports a missing path, a malformed row and a differing header in its own exceptions. */
    private static RuntimeException explained(Exception failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            String message = String.valueOf(cause.getMessage());
            if (cause instanceof AnalysisException
                    || message.startsWith("[MALFORMED_CSV_RECORD]")
                    || message.startsWith("CSV header does not conform")) {
                return new InputException("The input cannot be read. " + message);
            }
        }
        return SparkSparsifier.explained(failure);
    }
}
