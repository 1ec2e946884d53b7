package spectral.spark;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.graph.Pairs;

/** Numbers the ids of the nodes in rising order, so that no partitioning changes a number. Every machine holds it. */
final class Nodes implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Object[] ids;
    // Made on each machine, since Kryo would copy the entries and lose the default.
    private transient volatile @Nullable Object2IntOpenHashMap<Object> numbers;

    /** This first pass also checks every row's ends and weight. */
    Nodes(JavaRDD<Row> rows) {
        ids = rows.mapPartitions(Nodes::distinctEnds).distinct().collect().toArray();
        Arrays.sort(ids);
    }

    int count() {
        return ids.length;
    }

    Object id(int number) {
        return ids[number];
    }

    /** The row's ends, as {@link Pairs#of} packs them, the lower one first. */
    long ends(Row row) {
        int source = numbers().getInt(row.get(Input.SOURCE));
        int target = numbers().getInt(row.get(Input.TARGET));
        if (source < 0 || target < 0) {
            throw new InputException("The input changed between two readings. Write it to a file first.");
        }
        return Pairs.of(Math.min(source, target), Math.max(source, target));
    }

    private Object2IntOpenHashMap<Object> numbers() {
        Object2IntOpenHashMap<Object> known = numbers;
        if (known == null) {
            known = new Object2IntOpenHashMap<>(
                    ids, IntStream.range(0, ids.length).toArray());
            known.defaultReturnValue(-1);
            numbers = known;
        }
        return known;
    }

    private static Iterator<Object> distinctEnds(Iterator<Row> rows) {
        Set<Object> ends = new HashSet<>();
        rows.forEachRemaining(row -> {
            if (Input.weight(row) > 0) {
                ends.add(row.get(Input.SOURCE));
                ends.add(row.get(Input.TARGET));
            }
        });
        return ends.iterator();
    }
}
