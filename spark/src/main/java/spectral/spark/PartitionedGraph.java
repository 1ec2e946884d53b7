package spectral.spark;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;
import spectral.graph.EdgeStream;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.linalg.Grounding;
import spectral.linalg.Vectors;
import spectral.sparsify.EdgePasses;
import spectral.sparsify.Goal;
import spectral.sparsify.StreamSample;

/**
 * A graph whose edges stay in Spark's partitions. Each pass is the single-process pass on every partition, and a tree that
 * adds up the results. Only samples and vectors over the nodes ever move.
 */
final class PartitionedGraph implements EdgePasses, AutoCloseable {
    private static final int FAN_IN = 4;

    private final JavaRDD<EdgeBlock> blocks;
    private final JavaSparkContext spark;
    private final SparkOptions options;

    /** One partition's share of a sum. */
    private interface Pass<T> extends Serializable {
        double[][] run(Job job, EdgeStream edges, T shared);
    }

    PartitionedGraph(JavaRDD<EdgeBlock> blocks, SparkOptions options) {
        this.blocks = blocks.persist(StorageLevel.MEMORY_AND_DISK());
        this.options = options;
        spark = JavaSparkContext.fromSparkContext(blocks.context());
    }

    @Override
    public StreamSample sample(Job job, Goal goal, long seed) {
        spark.setJobDescription("spectral: sampling");
        JavaRDD<Tuple2<Integer, byte[]>> samples = sampleEach(blocks, options, goal, seed);
        for (int level = 1; samples.getNumPartitions() > 1; level++) {
            samples = mergeGroups(samples, options, goal, Hashing.derive(seed, "level " + level));
        }
        StreamSample all = new StreamSample(job, goal, Hashing.derive(seed, "driver"));
        try {
            for (Tuple2<Integer, byte[]> root : samples.collect()) {
                all.merge(Blobs.read(root._2()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return all;
    }

    @Override
    public void multiply(Job job, Grounding grounding, int unitExponent, double[][] x, double[][] y) {
        add(y, sum(new Tuple2<>(grounding, x), (task, edges, shared) -> {
            double[][] products = new double[shared._2().length][shared._2()[0].length];
            EdgePasses.of(edges).multiply(task, shared._1(), unitExponent, shared._2(), products);
            return products;
        }));
    }

    @Override
    public void close() {
        blocks.unpersist(false);
    }

    /** With one task for each core, since each returns whole vectors. */
    private <T> double[][] sum(T value, Pass<T> pass) {
        spark.setJobDescription("spectral: certificate");
        Broadcast<T> shared = spark.broadcast(value);
        SparkOptions limits = options;
        try {
            return blocks.coalesce(spark.defaultParallelism())
                    .mapPartitions(part -> Collections.singleton(
                                    limits.inTask(task -> pass.run(task, EdgeBlock.stream(part), shared.value())))
                            .iterator())
                    .treeReduce(PartitionedGraph::add);
        } finally {
            shared.unpersist(false);
        }
    }

    private static double[][] add(double[][] sums, double[][] terms) {
        for (int row = 0; row < sums.length; row++) {
            Vectors.addScaled(sums[row], 1, terms[row]);
        }
        return sums;
    }

    private static JavaRDD<Tuple2<Integer, byte[]>> sampleEach(
            JavaRDD<EdgeBlock> blocks, SparkOptions options, Goal goal, long seed) {
        return blocks.mapPartitionsWithIndex(
                (index, part) -> options.inTask(task -> numbered(
                        index, EdgePasses.of(EdgeBlock.stream(part)).sample(task, goal, Hashing.hash(seed, index)))),
                false);
    }

    /** In the order of the partitions, so that a task that is run again gives the same. */
    private static JavaRDD<Tuple2<Integer, byte[]>> mergeGroups(
            JavaRDD<Tuple2<Integer, byte[]>> samples, SparkOptions options, Goal goal, long seed) {
        int groups = (samples.getNumPartitions() + FAN_IN - 1) / FAN_IN;
        return JavaPairRDD.fromJavaRDD(samples)
                .repartitionAndSortWithinPartitions(new HashPartitioner(groups))
                .mapPartitionsWithIndex(
                        (index, group) -> options.inTask(task -> {
                            StreamSample merged = new StreamSample(task, goal, Hashing.hash(seed, index));
                            while (group.hasNext()) {
                                merged.merge(Blobs.read(group.next()._2()));
                            }
                            return numbered(index, merged);
                        }),
                        false);
    }

    private static Iterator<Tuple2<Integer, byte[]>> numbered(int index, StreamSample sample) throws IOException {
        return List.of(new Tuple2<>(index, Blobs.write(sample::write))).iterator();
    }
}
