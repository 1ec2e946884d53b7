package spectral.spark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import scala.Tuple2;
import scala.Tuple3;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.sketch.GraphSketch;
import spectral.sketch.SketchFormat;
import spectral.sketch.SketchOptions;

/** Inserts and deletes, in any order and partition. It is the graph of the relationships that were not deleted. */
record ChangeLog(JavaRDD<Row> rows, Broadcast<Nodes> nodes, SparkOptions options) {
    private static final int MOST_SHARDS = 32;

    /** What is left, for the certificate. Reading it checks that each delete has its insert, which a sketch cannot tell. */
    JavaRDD<EdgeBlock> survivors() {
        // A relationship is its id, ends and weight, as a tuple that every serializer knows.
        Broadcast<Nodes> numbering = nodes;
        return rows.flatMapToPair(row -> {
                    int sign = Input.sign(row);
                    double weight = Input.weight(row);
                    return weight == 0
                            ? Collections.<Tuple2<Tuple3<Object, Long, Double>, Integer>>emptyIterator()
                            : List.of(new Tuple2<>(
                                            new Tuple3<>(
                                                    row.get(Input.ID),
                                                    numbering.value().ends(row),
                                                    weight),
                                            sign))
                                    .iterator();
                })
                .reduceByKey(Integer::sum, rows.getNumPartitions())
                .mapPartitions(nets -> EdgeBlock.pack(nets, net -> net._1()._2(), ChangeLog::netWeight));
    }

    /** Each partition is sketched, and the sketches are cut up by node and added. The sum lives in the job's arena. */
    GraphSketch sketch(Job job, double epsilon) throws IOException {
        Broadcast<Nodes> numbering = nodes;
        SparkOptions limits = options;
        int nodeCount = nodes.value().count();
        int shards = Math.min(MOST_SHARDS, rows.getNumPartitions());
        JavaRDD<byte[]> sums = rows.mapPartitionsToPair(part -> limits.inTask(
                        task -> cut(sketchOf(empty(task, epsilon, limits), part, numbering.value()), shards)))
                .reduceByKey(
                        (first, second) -> limits.inTask(task -> {
                            GraphSketch sum = empty(task, epsilon, limits);
                            SketchFormat.readInto(task, sum, nodeCount, Blobs.read(first));
                            SketchFormat.readInto(task, sum, nodeCount, Blobs.read(second));
                            return Blobs.write(out -> SketchFormat.write(sum, out));
                        }),
                        shards)
                .values();
        GraphSketch whole = empty(job, epsilon, options);
        for (Iterator<byte[]> parts = sums.toLocalIterator(); parts.hasNext(); ) {
            SketchFormat.readInto(job, whole, nodeCount, Blobs.read(parts.next()));
        }
        return whole;
    }

    private static double netWeight(Tuple2<Tuple3<Object, Long, Double>, Integer> net) {
        String subject = "The relationship with id " + net._1()._1();
        if (net._2() < 0) {
            throw new InputException(
                    subject + " has a delete with no insert. A delete must repeat its insert's id, ends and weight.");
        }
        if (net._2() > 1) {
            throw new InputException(
                    subject + " is inserted twice. Drop the repeated row, or give it an id of its own.");
        }
        return net._2() * net._1()._3();
    }

    private static GraphSketch empty(Job job, double epsilon, SparkOptions options) {
        return new GraphSketch(job.arena(), SketchOptions.forEpsilon(epsilon, options.seed()));
    }

    private static GraphSketch sketchOf(GraphSketch sketch, Iterator<Row> changes, Nodes nodes) {
        changes.forEachRemaining(row -> {
            double weight = Input.weight(row);
            if (weight > 0) {
                long ends = nodes.ends(row);
                boolean inserts = Input.sign(row) > 0;
                sketch.change(
                        number(row.get(Input.ID)),
                        Pairs.first(ends),
                        Pairs.second(ends),
                        inserts ? 0 : weight,
                        inserts ? weight : 0);
            }
        });
        return sketch;
    }

    private static long number(Object id) {
        return id instanceof Long whole
                ? whole
                : id.toString().chars().asLongStream().reduce(0, Hashing::hash);
    }

    private static Iterator<Tuple2<Integer, byte[]>> cut(GraphSketch sketch, int shards) throws IOException {
        List<Tuple2<Integer, byte[]>> parts = new ArrayList<>();
        for (int shard = 0; shard < shards; shard++) {
            int own = shard;
            parts.add(new Tuple2<>(
                    own, Blobs.write(out -> SketchFormat.write(sketch, node -> node % shards == own, out))));
        }
        return parts.iterator();
    }
}
