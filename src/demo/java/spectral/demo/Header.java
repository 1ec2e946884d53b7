package spectral.demo;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The names of a table's columns, empty if it has none, and the index of its first row of data. */
record Header(List<String> names, int firstDataRow) {
    static final int ABSENT = -1;

    private static final int MOST_TITLE_ROWS = 10;
    private static final Pattern SOURCE = Pattern.compile("(source|src|from|start|origin)(node)?(id|name)?|(node|id)1");
    private static final Pattern TARGET =
            Pattern.compile("(target|tgt|dst|dest|destination|to|end)(node)?(id|name)?|(node|id)2");
    private static final Pattern DECORATION = Pattern.compile("[^\\p{L}\\p{N}]");

    /** Looks for the usual column names, then for them in a comment, then for a row unlike those below it. */
    static Header find(Table table) {
        List<Row> rows = table.rows();
        for (int i = 0; i < Math.min(rows.size(), MOST_TITLE_ROWS); i++) {
            Header header = new Header(rows.get(i).cells(), i + 1);
            if (header.namesBothEnds()) {
                return header;
            }
        }
        int width = rows.get(rows.size() / 2).width();
        for (Row comment : table.comments()) {
            List<String> cells = comment.cells();
            Header header = new Header(cells.subList(plain(cells.get(0)).isEmpty() ? 1 : 0, cells.size()), 0);
            if (comment.line() < rows.get(0).line() && header.names.size() == width && header.namesBothEnds()) {
                return header;
            }
        }
        Header header = new Header(List.of(), 0);
        for (int i = 0; i < Math.min(rows.size() - 1, MOST_TITLE_ROWS) && isText(rows, i); i++) {
            if (rows.get(i).width() != width && header.names.isEmpty()) {
                header = new Header(List.of(), i + 1);
            } else if (standsAboveNumbers(rows, i)) {
                header = new Header(rows.get(i).cells(), i + 1);
            } else {
                break;
            }
        }
        if (header.names.isEmpty() && table.delimiter() != ' ') {
            // With no header below it, a line of several cells may be a faulty edge, so it is not passed over.
            return new Header(List.of(), (int) rows.stream()
                    .limit(header.firstDataRow)
                    .takeWhile(row -> row.width() == 1)
                    .count());
        }
        return header;
    }

    boolean namesBothEnds() {
        return source() != ABSENT && target() != ABSENT;
    }

    int source() {
        return column(SOURCE);
    }

    int target() {
        return column(TARGET);
    }

    /** The first column whose name matches, ignoring case and punctuation, or {@link #ABSENT}. */
    int column(Pattern name) {
        return IntStream.range(0, names.size())
                .filter(i -> is(i, name))
                .findFirst()
                .orElse(ABSENT);
    }

    boolean is(int column, Pattern name) {
        return column < names.size() && name.matcher(plain(names.get(column))).matches();
    }

    String describe(int column) {
        return "column " + (column + 1) + (column < names.size() ? " (" + names.get(column) + ")" : "");
    }

    private static String plain(String name) {
        return DECORATION.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    }

    /** Whether the row starts with a word that, like the cell after it, is no node of a later row. */
    private static boolean isText(List<Row> rows, int index) {
        Row row = rows.get(index);
        List<String> ends = row.cells().subList(0, Math.min(2, row.width()));
        return !WeightColumn.isNumber(row.cell(0))
                && rows.stream()
                        .skip(index + 1L)
                        .filter(r -> !r.cells().equals(row.cells()))
                        .noneMatch(r -> ends.contains(r.cell(0)) || ends.contains(r.cell(1)));
    }

    private static boolean standsAboveNumbers(List<Row> rows, int index) {
        Row row = rows.get(index);
        Row last = rows.get(rows.size() - 1);
        return row.cells().stream().noneMatch(WeightColumn::isNumber)
                && IntStream.range(0, row.width()).anyMatch(column -> WeightColumn.isNumber(last.cell(column)));
    }
}
