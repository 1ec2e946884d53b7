package spectral.live;

import spectral.graph.Pairs;
import spectral.linalg.RowMatrix;

/**
 * Some whole rows of a matrix, or one piece of a long row. It never changes, and its entries are off-heap.
 *
 * @param firstColumn above 0 just for a piece that goes on with the row of the page before it
 * @param norms of each row's entries here
 * @param born the first version of the graph that has it
 */
record Page(
        RowMatrix rows,
        int firstColumn,
        double[] norms,
        double largestNorm,
        double lightest,
        double heaviest,
        long born) {
    long firstKey() {
        return Pairs.of(rows.firstRow(), firstColumn);
    }

    boolean continuesRow() {
        return firstColumn > 0;
    }

    double norm(int row) {
        return norms[row - rows.firstRow()];
    }

    double weight(int row, int column) {
        long low = rows.start(row);
        long end = rows.start(row + 1);
        for (long high = end; low < high; ) {
            long middle = (low + high) >>> 1;
            if (rows.columns().get(middle) < column) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low < end && rows.columns().get(low) == column ? rows.values().get(low) : 0;
    }

    void free() {
        rows.columns().close();
        rows.values().close();
    }
}
