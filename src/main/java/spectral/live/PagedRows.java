package spectral.live;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.operator.Neighbourhoods;

/**
 * An immutable sparse matrix of positive weights, as a table of two levels: shelves of a fixed number of rows, each with its pages in
 * order. A changed copy shares all that it does not touch. Any thread may read it while its pages live.
 *
 * @param euclidean whether a row's norm is its length, and not its sum
 * @param filledRows how many rows have an entry
 * @param rowPairs the sum over the rows of their entries' pairs
 */
record PagedRows(Shelf[] shelves, boolean euclidean, long entryCount, long filledRows, long rowPairs) {
    static final int SHELF_ROWS = 1 << 10;

    /** Its pages cover all its rows. No norm is above {@code largestNorm}. */
    record Shelf(Page[] pages, double lightest, double heaviest, double largestNorm) {
        static Shelf of(List<Page> pages) {
            double lightest = Double.POSITIVE_INFINITY;
            double heaviest = 0;
            double largestNorm = 0;
            double ofRow = 0;
            for (Page page : pages) {
                lightest = Math.min(lightest, page.lightest());
                heaviest = Math.max(heaviest, page.heaviest());
                ofRow = page.largestNorm() + (page.continuesRow() ? ofRow : 0);
                largestNorm = Math.max(largestNorm, ofRow);
            }
            return new Shelf(pages.toArray(Page[]::new), lightest, heaviest, largestNorm);
        }

        /** Of the page that has this row and column, or would. */
        int placeOf(long key) {
            int low = 0;
            for (int high = pages.length - 1; low < high; ) {
                int middle = (low + high + 1) >>> 1;
                if (pages[middle].firstKey() <= key) {
                    low = middle;
                } else {
                    high = middle - 1;
                }
            }
            return low;
        }
    }

    static PagedRows empty(boolean euclidean) {
        return new PagedRows(new Shelf[0], euclidean, 0, 0, 0);
    }

    double weight(int row, int column) {
        if (!covers(row)) {
            return 0;
        }
        Shelf shelf = shelves[row / SHELF_ROWS];
        return shelf.pages[shelf.placeOf(Pairs.of(row, column))].weight(row, column);
    }

    int size(int row) {
        int size = 0;
        for (Page page : pagesOf(row)) {
            size += (int) (page.rows().start(row + 1) - page.rows().start(row));
        }
        return size;
    }

    double norm(int row) {
        double norm = 0;
        for (Page page : pagesOf(row)) {
            norm = euclidean && norm > 0 ? Math.hypot(norm, page.norm(row)) : norm + page.norm(row);
        }
        return norm;
    }

    /** Of the first rows, in one sweep. */
    double[] norms(int count) {
        double[] norms = new double[count];
        pages().forEach(page -> {
            for (int row = page.rows().firstRow();
                    row < Math.min(count, page.rows().endRow());
                    row++) {
                norms[row] = euclidean && norms[row] > 0
                        ? Math.hypot(norms[row], page.norm(row))
                        : norms[row] + page.norm(row);
            }
        });
        return norms;
    }

    int[] sizes(int count) {
        int[] sizes = new int[count];
        pages().map(Page::rows).forEach(rows -> {
            for (int row = rows.firstRow(); row < Math.min(count, rows.endRow()); row++) {
                sizes[row] += (int) (rows.start(row + 1) - rows.start(row));
            }
        });
        return sizes;
    }

    void forEachIn(int row, Neighbourhoods.Visitor visitor) {
        for (Page page : pagesOf(row)) {
            IntArray.Slice columns = page.rows().columns(row);
            DoubleArray.Slice values = page.rows().values(row);
            for (int i = 0; i < columns.length(); i++) {
                visitor.visit(columns.get(i), values.get(i));
            }
        }
    }

    /** In order, on the calling thread. */
    void forEachEntry(Job job, Graph.Edges entries) {
        pages().map(Page::rows).forEach(rows -> {
            job.progress().stopIfCancelled();
            for (int row = rows.firstRow(); row < rows.endRow(); row++) {
                for (long at = rows.start(row), end = rows.start(row + 1); at < end; at++) {
                    entries.visit(row, rows.columns().get(at), rows.values().get(at));
                }
            }
        });
    }

    Stream<Page> pages() {
        return Stream.of(shelves).flatMap(shelf -> Stream.of(shelf.pages));
    }

    double lightest() {
        return Stream.of(shelves).mapToDouble(Shelf::lightest).min().orElse(Double.POSITIVE_INFINITY);
    }

    double heaviest() {
        return Stream.of(shelves).mapToDouble(Shelf::heaviest).max().orElse(0);
    }

    double largestNorm() {
        return Stream.of(shelves).mapToDouble(Shelf::largestNorm).max().orElse(0);
    }

    private boolean covers(int row) {
        return row / SHELF_ROWS < shelves.length;
    }

    private List<Page> pagesOf(int row) {
        if (!covers(row)) {
            return List.of();
        }
        Shelf shelf = shelves[row / SHELF_ROWS];
        int first = shelf.placeOf(Pairs.of(row, 0));
        int end = first + 1;
        while (end < shelf.pages.length && shelf.pages[end].continuesRow()) {
            end++;
        }
        return Arrays.asList(shelf.pages).subList(first, end);
    }
}
