package spectral.live;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import spectral.graph.Pairs;
import spectral.linalg.RowMatrix;
import spectral.linalg.Vectors;
import spectral.memory.Arena;

/**
 * Makes the next version of some {@link PagedRows}, and never changes an old page. Each one is given up before its successors are made.
 */
final class PageWriter {
    // A commit copies the pages that it touches, and a product starts anew in each.
    static final int PAGE_ENTRIES = 1536;
    private static final int MOST_PAGE_ENTRIES = 2 * PAGE_ENTRIES;

    private final Arena arena;
    private final PageVersions versions;
    private final long version;
    private final Consumer<Runnable> withRoom;
    // The entries of the page that is being rewritten.
    private final IntArrayList columns = new IntArrayList();
    private final DoubleArrayList values = new DoubleArrayList();

    /** {@code withRoom} runs each step that allocates. */
    PageWriter(Arena arena, PageVersions versions, long version, Consumer<Runnable> withRoom) {
        this.versions = versions;
        this.withRoom = withRoom;
        this.arena = arena;
        this.version = version;
    }

    /** With these entries, and with at least so many rows. */
    PagedRows write(PagedRows old, PageEntries entries, int rowCount) {
        int shelfCount = (rowCount + PagedRows.SHELF_ROWS - 1) / PagedRows.SHELF_ROWS;
        if (entries.size() == 0 && shelfCount <= old.shelves().length) {
            return old;
        }
        PagedRows.Shelf[] shelves = Arrays.copyOf(old.shelves(), Math.max(old.shelves().length, shelfCount));
        for (int shelf = old.shelves().length; shelf < shelves.length; shelf++) {
            shelves[shelf] = PagedRows.Shelf.of(
                    List.of(page(shelf * PagedRows.SHELF_ROWS, 0, new long[PagedRows.SHELF_ROWS + 1], false)));
        }
        for (int from = 0, to; from < entries.size(); from = to) {
            int shelf = entries.row(from) / PagedRows.SHELF_ROWS;
            to = endBefore(entries, from, Pairs.of((shelf + 1) * PagedRows.SHELF_ROWS, 0));
            shelves[shelf] = rewrite(shelves[shelf], entries, from, to, old.euclidean());
        }
        return counted(old, new PagedRows(shelves, old.euclidean(), 0, 0, 0), entries);
    }

    private static PagedRows counted(PagedRows old, PagedRows next, PageEntries entries) {
        long count = old.entryCount();
        long filled = old.filledRows();
        long pairs = old.rowPairs();
        for (int at = 0; at < entries.size(); at = endBefore(entries, at, Pairs.of(entries.row(at) + 1, 0))) {
            long before = old.size(entries.row(at));
            long after = next.size(entries.row(at));
            count += after - before;
            filled += Long.signum(after) - Long.signum(before);
            pairs += (after * (after - 1) - before * (before - 1)) / 2;
        }
        return new PagedRows(next.shelves(), old.euclidean(), count, filled, pairs);
    }

    private static int endBefore(PageEntries entries, int from, long key) {
        int end = from;
        while (end < entries.size() && entries.keys()[end] < key) {
            end++;
        }
        return end;
    }

    private PagedRows.Shelf rewrite(PagedRows.Shelf shelf, PageEntries entries, int from, int to, boolean euclidean) {
        Page[] old = shelf.pages();
        List<Page> pages = new ArrayList<>(old.length + 1);
        int at = from;
        for (int place = 0; place < old.length; place++) {
            int end = place + 1 < old.length ? endBefore(entries, at, old[place + 1].firstKey()) : to;
            if (end == at) {
                pages.add(old[place]);
            } else {
                long[] starts = merge(old[place].rows(), entries, at, end);
                versions.replace(old[place], version);
                cut(old[place], starts, euclidean, pages);
            }
            at = end;
        }
        return PagedRows.Shelf.of(pages);
    }

    /** Returns where each row starts among the merged entries. */
    private long[] merge(RowMatrix rows, PageEntries entries, int from, int to) {
        columns.clear();
        values.clear();
        long[] starts = new long[rows.rowCount() + 1];
        int at = from;
        for (int row = rows.firstRow(); row < rows.endRow(); row++) {
            long old = rows.start(row);
            long end = rows.start(row + 1);
            for (; at < to && entries.row(at) == row; at++) {
                int column = (int) entries.keys()[at];
                for (; old < end && rows.columns().get(old) < column; old++) {
                    add(rows.columns().get(old), rows.values().get(old));
                }
                old += old < end && rows.columns().get(old) == column ? 1 : 0;
                if (entries.weights()[at] != 0) {
                    add(column, entries.weights()[at]);
                }
            }
            for (; old < end; old++) {
                add(rows.columns().get(old), rows.values().get(old));
            }
            starts[row - rows.firstRow() + 1] = columns.size();
        }
        return starts;
    }

    private void add(int column, double value) {
        columns.add(column);
        values.add(value);
    }

    /** A row that is too long for one page gets pages of its own, so that no piece shares a page with another row. */
    private void cut(Page old, long[] starts, boolean euclidean, List<Page> pages) {
        int rowCount = starts.length - 1;
        if (old.continuesRow() && columns.isEmpty()) {
            return;
        }
        for (int from = 0, to; from < rowCount; from = to) {
            long most = starts[rowCount] - starts[from] <= MOST_PAGE_ENTRIES ? MOST_PAGE_ENTRIES : PAGE_ENTRIES;
            for (to = from + 1; to < rowCount && starts[to + 1] - starts[from] <= most; ) {
                to++;
            }
            int row = old.rows().firstRow() + from;
            long size = starts[to] - starts[from];
            long pieces = size <= MOST_PAGE_ENTRIES ? 1 : size / PAGE_ENTRIES;
            for (long piece = 0; piece < pieces; piece++) {
                long first = starts[from] + size * piece / pieces;
                pages.add(page(
                        row,
                        piece == 0 ? old.firstColumn() : columns.getInt((int) first),
                        pieces == 1
                                ? Arrays.copyOfRange(starts, from, to + 1)
                                : new long[] {first, starts[from] + size * (piece + 1) / pieces},
                        euclidean));
            }
        }
    }

    /** Of these ranges of the merged entries. It keeps the array. */
    private Page page(int firstRow, int firstColumn, long[] starts, boolean euclidean) {
        int offset = (int) starts[0];
        int size = (int) starts[starts.length - 1] - offset;
        double[] norms = new double[starts.length - 1];
        Arrays.setAll(norms, row -> norm((int) starts[row], (int) starts[row + 1], euclidean));
        Arrays.setAll(starts, row -> starts[row] - offset);
        RowMatrix rows = new RowMatrix(firstRow, starts, arena.ints(0), arena.doubles(0));
        double lightest = Double.POSITIVE_INFINITY;
        double heaviest = 0;
        for (int i = offset; i < offset + size; i++) {
            double value = values.getDouble(i);
            lightest = value < lightest ? value : lightest;
            heaviest = value > heaviest ? value : heaviest;
        }
        Page page = new Page(rows, firstColumn, norms, Vectors.largestSize(norms), lightest, heaviest, version);
        withRoom.accept(() -> {
            rows.columns().resize(size);
            rows.values().resize(size);
        });
        for (int i = 0; i < size; i++) {
            rows.columns().set(i, columns.getInt(offset + i));
            rows.values().set(i, values.getDouble(offset + i));
        }
        return page;
    }

    /** Where the squares leave the range of a double, a length is added up the slow way. */
    private double norm(int from, int to, boolean euclidean) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += values.getDouble(i) * (euclidean ? values.getDouble(i) : 1);
        }
        if (!euclidean || from == to) {
            return sum;
        }
        return sum > 1e-290 && sum < 1e290
                ? Math.sqrt(sum)
                : Arrays.stream(values.elements(), from, to).reduce(0, Math::hypot);
    }
}
