package spectral.spark.job;

import static org.neo4j.driver.Values.parameters;

import java.io.Serializable;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;
import spectral.graph.InputException;

/** One relationship type as edges between element ids. Each partition reads the relationships that leave its share of the nodes. */
record Neo4jSource(
        Neo4jAddress address,
        String type,
        @Nullable String weightProperty,
        @Nullable String keyProperty) implements Serializable {
    // The SKIP keeps the planner from scanning the whole type in every partition.
    private static final String READ = """
            MATCH (a) WHERE id(a) % $parts = $part
            WITH a SKIP 0
            MATCH (a)-[r:$($type)]->(b) WHERE a <> b
            RETURN elementId(a), elementId(b), CASE WHEN $property IS NULL THEN 1 ELSE r[$property] END,
              [n IN [a, b] WHERE $key IS NOT NULL | toStringOrNull(n[$key])]""";

    Dataset<Row> read(SparkSession spark, int partitions) {
        if (!address.hasRelationships(type, AccessMode.READ)) {
            throw new InputException("The database has no relationships of type `" + type + "`. Its types are "
                    + address.knownTypes(AccessMode.READ) + ".");
        }
        if (partitions < 1) {
            throw new InputException("--partitions is " + partitions + ", but must be at least 1.");
        }
        JavaRDD<Row> rows = JavaSparkContext.fromSparkContext(spark.sparkContext())
                .parallelize(IntStream.range(0, partitions).boxed().toList(), partitions)
                .flatMap(part -> readPart(part, partitions))
                .persist(StorageLevel.DISK_ONLY());
        return spark.createDataFrame(rows, StructType.fromDDL("source STRING, target STRING, weight DOUBLE"));
    }

    private Iterator<Row> readPart(int part, int parts) {
        Driver driver = address.connect();
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> driver.close());
        return address
                .open(driver, AccessMode.READ)
                .run(
                        READ,
                        parameters(
                                "part",
                                part,
                                "parts",
                                parts,
                                "type",
                                type,
                                "property",
                                weightProperty,
                                "key",
                                keyProperty))
                .stream()
                .map(this::edge)
                .iterator();
    }

    private Row edge(Record row) {
        Value weight = row.get(2);
        if (!(weight.asObject() instanceof Number number)) {
            throw new InputException(
                    "The relationship from " + row.get(0) + " to " + row.get(1) + " has `" + weightProperty + "` = "
                            + weight + ", which is not a number. Set it, with toFloat() if it is text.");
        }
        return RowFactory.create(name(row, 0), name(row, 1), number.doubleValue());
    }

    private String name(Record row, int end) {
        String id = row.get(end).asString();
        if (keyProperty == null) {
            return id;
        }
        Value key = row.get(3).get(end);
        if (key.isNull()) {
            throw new InputException("The node " + id + " has no single value in `" + keyProperty
                    + "`. Set it on every node of the graph, or give another --key-property.");
        }
        return id + " " + key.asString();
    }
}
