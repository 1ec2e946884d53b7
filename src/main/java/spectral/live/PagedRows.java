package spectral.live;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.RowMatrix;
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

    /** The entries that differ from those of an earlier version, with 0 for one that is gone. */
    @SuppressWarnings("ReferenceEquality") // What two versions share is the same object.
    void forEachChangeSince(PagedRows earlier, long itsVersion, Job job, Graph.Edges entries) {
        for (int shelf = 0; shelf < shelves.length; shelf++) {
            if (shelf < earlier.shelves.length && shelves[shelf] == earlier.shelves[shelf]) {
                continue;
            }
            job.progress().stopIfCancelled();
            Set<Page> kept = Collections.newSetFromMap(new IdentityHashMap<>());
            Stream.of(shelves[shelf].pages)
                    .filter(page -> page.born() <= itsVersion)
                    .forEach(kept::add);
            Page[] old = shelf < earlier.shelves.length ? earlier.shelves[shelf].pages : new Page[0];
            Cursor before = new Cursor(old, kept);
            Cursor after = new Cursor(shelves[shelf].pages, kept);
            for (long key; (key = Math.min(before.key, after.key)) != Cursor.END; ) {
                double weight = after.take(key);
                if (before.take(key) != weight) {
                    entries.visit(Pairs.first(key), Pairs.second(key), weight);
                }
            }
        }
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

    /** Goes through the entries of some pages in order. */
    private static final class Cursor {
        static final long END = Long.MAX_VALUE;

        private final Iterator<Page> pages;
        private @Nullable RowMatrix page;
        private int row;
        private long at;
        private long key;
        private double value;

        Cursor(Page[] all, Set<Page> leftOut) {
            pages = Stream.of(all).filter(own -> !leftOut.contains(own)).iterator();
            advance();
        }

        /** Passes the entry if it has this key, and otherwise returns 0. */
        double take(long wanted) {
            double taken = key == wanted ? value : 0;
            if (key == wanted) {
                advance();
            }
            return taken;
        }

        private void advance() {
            while (page == null || at == page.entryCount()) {
                if (!pages.hasNext()) {
                    key = END;
                    return;
                }
                page = pages.next().rows();
                row = page.firstRow();
                at = 0;
            }
            while (page.start(row + 1) <= at) {
                row++;
            }
            key = Pairs.of(row, page.columns().get(at));
            value = page.values().get(at++);
        }
    }
}
