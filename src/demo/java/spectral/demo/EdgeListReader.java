package spectral.demo;

import static spectral.demo.Header.ABSENT;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Reads an edge list as people save it: CSV, TSV or SNAP text, gzipped or not, with or without a header or weights.
 * Nodes are numbered in the order they appear. Whatever cannot be read for certain is a {@link BadInputException} that
 * names the file, the line and the cure.
 */
public final class EdgeListReader {
    private static final Pattern HASHTAG = Pattern.compile("#\\p{L}\\S*");

    private EdgeListReader() {}

    public static EdgeList read(Path file) {
        return read(file, note -> {});
    }

    /** Also tells {@code notes}, a sentence at a time, how the file was understood. */
    public static EdgeList read(Path file, Consumer<String> notes) {
        try {
            return parse(TextFile.read(file), notes);
        } catch (BadInputException e) {
            throw new BadInputException("Cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    private static EdgeList parse(String text, Consumer<String> notes) {
        if (text.startsWith("%%MatrixMarket")) {
            throw new BadInputException("this is a Matrix Market file. Remove its first line and its line of sizes.");
        }
        Table table = Table.parse(text);
        if (table.rows().isEmpty()) {
            throw new BadInputException(
                    table.comments().isEmpty()
                            ? "it is empty."
                            : "every line is a comment. Put names that start with #, % or // in quotes.");
        }
        Header header = Header.find(table);
        List<Row> data = dataRows(table, header);
        Columns columns = Columns.of(header, data);
        data.forEach(row -> checkShape(row, columns));
        if (header.firstDataRow() > 0) {
            notes.accept("The edges start on line " + data.get(0).line() + ".");
        } else if (header.names().isEmpty()) {
            notes.accept("No header was found, so line " + data.get(0).line() + " is an edge.");
        }
        notes.accept(columns.describe(header));
        if (columns.operation() != ABSENT) {
            data = EventStream.survivors(data, columns);
            notes.accept("The inserts and deletes of " + header.describe(columns.operation()) + " were replayed.");
        }
        EdgeList edges = edges(data, columns, table.delimiter());
        checkComments(table.comments(), edges);
        StrayNames.report(edges.names(), notes);
        return edges;
    }

    private static List<Row> dataRows(Table table, Header header) {
        // Files joined end to end repeat their header.
        List<Row> data = table.rows().stream()
                .skip(header.firstDataRow())
                .filter(row -> !row.cells().equals(header.names()))
                .toList();
        if (data.isEmpty()) {
            throw new BadInputException("it has a header but no edges.");
        }
        return data;
    }

    private static void checkShape(Row row, Columns columns) {
        if (row.cell(columns.source()).isEmpty() || row.cell(columns.target()).isEmpty()) {
            throw BadInputException.atLine(
                    row.line(),
                    "an edge needs two nodes, but the line holds " + excerpt(row)
                            + ". Use one separator throughout, and start a comment with #.");
        }
        if (row.width() > columns.width()) {
            throw BadInputException.atLine(
                    row.line(),
                    "there are " + row.width() + " cells, not " + columns.width() + ": " + excerpt(row)
                            + ". Give every line the same columns, and quote a cell that holds the separator.");
        }
    }

    private static String excerpt(Row row) {
        String cells = row.cells().toString();
        return cells.length() > 80 ? cells.substring(0, 80) + "..." : cells;
    }

    private static EdgeList edges(List<Row> data, Columns columns, char delimiter) {
        Map<String, Integer> numbers = new LinkedHashMap<>();
        int[] sources = new int[data.size()];
        int[] targets = new int[data.size()];
        double[] weights = new double[data.size()];
        WeightColumn weight = columns.weight() == ABSENT ? null : new WeightColumn(data, columns.weight(), delimiter);
        for (int i = 0; i < data.size(); i++) {
            Row row = data.get(i);
            sources[i] = number(row.cell(columns.source()), numbers);
            targets[i] = number(row.cell(columns.target()), numbers);
            weights[i] = weight == null ? 1 : weight.read(row);
        }
        return new EdgeList(List.copyOf(numbers.keySet()), sources, targets, weights);
    }

    private static int number(String name, Map<String, Integer> numbers) {
        return numbers.computeIfAbsent(Normalizer.normalize(name, Normalizer.Form.NFC), unused -> numbers.size());
    }

    /** In a graph of hashtags, a line that starts with one is more likely an edge than a comment. */
    private static void checkComments(List<Row> comments, EdgeList edges) {
        if (edges.names().stream().noneMatch(HASHTAG.asMatchPredicate())) {
            return;
        }
        for (Row comment : comments) {
            if (comment.width() > 1 && HASHTAG.matcher(comment.cell(0)).matches()) {
                throw BadInputException.atLine(
                        comment.line(),
                        "'" + comment.cell(0) + "' could start a comment or name a node. Put a name in quotes,"
                                + " and a space after the # of a comment.");
            }
        }
    }
}
