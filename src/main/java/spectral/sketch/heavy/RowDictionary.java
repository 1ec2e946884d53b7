package spectral.sketch.heavy;

import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import spectral.linalg.Vectors;

/** A fixed, numbered set of sparse rows, from which the rows of a matrix are drawn. Any thread may read it. */
public interface RowDictionary {
    /** A row's entries: distinct columns, and finite values that are not all 0. */
    record Row(int[] columns, double[] values) {
        double largest() {
            return Vectors.largestSize(values);
        }
    }

    int columnCount();

    /** Above every row's number. */
    long rowCount();

    Row row(long number);

    /** Visits at least the rows that have entries in no other columns than these, which are in rising order. */
    default void forEachRow(int[] columns, LongConsumer rows) {
        LongStream.range(0, rowCount()).forEach(rows);
    }

    static RowDictionary of(int columnCount, List<Row> rows) {
        List<Row> fixed = List.copyOf(rows);
        return new RowDictionary() {
            @Override
            public int columnCount() {
                return columnCount;
            }

            @Override
            public long rowCount() {
                return fixed.size();
            }

            @Override
            public Row row(long number) {
                return fixed.get(Math.toIntExact(number));
            }
        };
    }

    /** For u below v, row u·nodeCount + v is eᵤ − eᵥ. AᵀA is then a Laplacian. */
    static RowDictionary ofGraph(int nodeCount) {
        return new GraphRows(nodeCount, false);
    }

    /** The same, and row v·nodeCount + u is eᵤ + eᵥ, a negative tie. */
    static RowDictionary ofSignedGraph(int nodeCount) {
        return new GraphRows(nodeCount, true);
    }
}
