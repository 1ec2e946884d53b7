package spectral.spark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.memory.OverBudgetException;
import spectral.sketch.GraphSketch;
import spectral.sketch.LiveSample;
import spectral.sketch.SketchDecoder;
import spectral.sparsify.Goal;
import spectral.sparsify.Measurement;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;
import spectral.sparsify.StreamingSparsifier;
import spectral.sparsify.Verification;

/**
 * A sparsifier of a DataFrame with the columns {@code source}, {@code target} and optionally {@code weight}. Ids are strings
 * or integers. Direction is ignored, repeated pairs add up, and self-loops and zero weights are skipped.
 *
 * <p>The work is done at once, and reads the input more than once. Bad input is an {@link InputException}. No machine holds
 * more than a fixed number of bytes for each node.
 */
public final class SparkSparsifier {
    private static final double TIGHTENING = 0.8;

    /**
     * @param edges {@code source}, {@code target} and {@code weight}, with the lower id first
     * @param measurement null if it was not certified
     */
    public record Result(
            Dataset<Row> edges, long keptCount, @Nullable Measurement measurement) {}

    private interface Method {
        Sparsifier run(Job job, JavaRDD<Row> rows, Broadcast<Nodes> nodes) throws IOException;
    }

    private SparkSparsifier() {}

    /** Partitions are sampled and merged in a tree, by Kelner and Levin's rule and with exact degrees. */
    public static Result ofEdges(Dataset<Row> edges, SparkOptions options) {
        return run(Input.select(edges, false), options, (job, rows, nodes) -> {
            JavaRDD<EdgeBlock> blocks =
                    rows.mapPartitions(part -> EdgeBlock.pack(part, nodes.value()::ends, Input::weight));
            try (PartitionedGraph graph = new PartitionedGraph(blocks, options)) {
                return StreamingSparsifier.sparsify(
                        job,
                        graph,
                        new SparsifyOptions(new Goal.Epsilon(options.epsilon()), options.certify(), options.seed()));
            }
        });
    }

    /**
     * For a log that also has {@code id}, and {@code op}: insert or delete. A delete repeats its insert's id, ends and
     * weight. The result is what one {@link GraphSketch} decodes to, whatever the order; if that misses ε, a finer one.
     */
    public static Result ofChanges(Dataset<Row> changes, SparkOptions options) {
        return run(Input.select(changes, true), options, (job, rows, nodes) -> {
            ChangeLog log = new ChangeLog(rows, nodes, options);
            JavaRDD<EdgeBlock> survivors = log.survivors();
            try (PartitionedGraph graph = new PartitionedGraph(survivors, options)) {
                // Finds a delete with no insert before the sketch takes it in.
                survivors.count();
                return decode(job, log, graph, options);
            }
        });
    }

    /** The error that a task threw about the input, or else the failure itself. */
    public static RuntimeException explained(Exception failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof InputException || cause instanceof OverBudgetException) {
                return (RuntimeException) cause;
            }
        }
        return failure instanceof RuntimeException unchecked
                ? unchecked
                : new IllegalStateException(failure.getMessage(), failure);
    }

    /** Ends, since a fine enough sketch keeps every edge. */
    private static Sparsifier decode(Job owner, ChangeLog log, PartitionedGraph graph, SparkOptions options)
            throws IOException {

        for (double epsilon = options.epsilon(); ; epsilon *= TIGHTENING) {
            Job job = owner.scope();
            Graph kept;
            try (GraphSketch sketch = log.sketch(job, epsilon);
                    LiveSample sample = SketchDecoder.decode(job, sketch, epsilon)) {
                kept = sample.sparsifier(job);
            }
            if (!options.certify()) {
                return new Sparsifier(kept, null);
            }
            Measurement measurement = Verification.measure(job, graph, kept, options.seed());
            if (measurement.epsilon() <= options.epsilon()) {
                return new Sparsifier(kept, measurement);
            }
            job.close();
        }
    }

    private static Result run(Dataset<Row> input, SparkOptions options, Method method) {
        JavaSparkContext spark =
                JavaSparkContext.fromSparkContext(input.sparkSession().sparkContext());
        String description = spark.getLocalProperty("spark.job.description");
        try {
            JavaRDD<Row> rows = input.javaRDD();
            JavaRDD<Row> some = rows.getNumPartitions() > 0 ? rows : spark.parallelize(List.<Row>of(), 1);
            Broadcast<Nodes> nodes = spark.broadcast(new Nodes(some));
            return options.onDriver(job -> {
                Sparsifier result = method.run(job, some, nodes);
                StructType schema = new StructType()
                        .add(input.schema().apply("source"))
                        .add(input.schema().apply("target"))
                        .add("weight", DataTypes.DoubleType, false);
                List<EdgeBlock> blocks = EdgeBlock.of(result.graph());
                JavaRDD<Row> edges = spark.parallelize(blocks, Math.max(1, blocks.size()))
                        .flatMap(block -> named(block, nodes.value()));
                return new Result(
                        input.sparkSession().createDataFrame(edges, schema),
                        result.graph().edgeCount(),
                        result.measurement());
            });
        } catch (Exception failure) {
            // Spark throws its checked exception without declaring it.
            throw explained(failure);
        } finally {
            spark.setJobDescription(description);
        }
    }

    private static Iterator<Row> named(EdgeBlock block, Nodes nodes) {
        List<Row> rows = new ArrayList<>();
        block.forEach(
                (source, target, weight) -> rows.add(RowFactory.create(nodes.id(source), nodes.id(target), weight)));
        return rows.iterator();
    }
}
