package spectral.demo;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Delimited text split into rows, with its comment lines (marker included) set apart and blank lines dropped. */
record Table(char delimiter, List<Row> rows, List<Row> comments) {
    private static final int SAMPLE_LINES = 200;
    /** Rarest first: a semicolon file has commas in its numbers, and any file has spaces in its names. */
    private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|');

    private static final Pattern COMMENT = Pattern.compile("\\s*(#|%|//)");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
    private static final Pattern SPACED_DECIMAL_COMMA = Pattern.compile("\\s*[^\\s,]+ +[^\\s,]+ +\\d+,\\d+\\s*");

    static Table parse(String text) {
        List<String> lines = text.lines().toList();
        char delimiter = delimiter(lines);
        StringBuilder data = new StringBuilder(text.length());
        List<Row> comments = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = delimiter == ' ' ? lines.get(i).replace('\t', ' ') : lines.get(i);
            if (isComment(line)) {
                // Split by hand, since prose need not close its quotes.
                comments.add(row(i + 1, List.of(line.split(Pattern.quote("" + delimiter), -1)), delimiter));
            } else {
                data.append(line);
            }
            data.append('\n');
        }
        return new Table(delimiter, rows(data.toString(), delimiter), comments);
    }

    private static boolean isComment(String line) {
        return COMMENT.matcher(line).lookingAt();
    }

    private static char delimiter(List<String> lines) {
        List<String> sample = lines.stream()
                .filter(line -> !line.isBlank() && !isComment(line))
                .limit(SAMPLE_LINES)
                .map(line -> QUOTED.matcher(line).replaceAll("q").strip())
                .toList();
        for (char candidate : DELIMITERS) {
            long split = sample.stream()
                    .filter(line -> line.indexOf(candidate) >= 0)
                    .filter(line -> !SPACED_DECIMAL_COMMA.matcher(line).matches())
                    .count();
            if (split > 0 && 2 * split >= sample.size()) {
                return candidate;
            }
        }
        return ' ';
    }

    private static List<Row> rows(String data, char delimiter) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true)
                .get();
        List<Row> rows = new ArrayList<>();
        long line = 1;
        try (CSVParser parser = CSVParser.parse(data, format)) {
            for (CSVRecord record : parser) {
                Row row = row(line, record.toList(), delimiter);
                if (row.width() > 0) {
                    rows.add(row);
                }
                line = parser.getCurrentLineNumber() + 1;
            }
        } catch (IOException | UncheckedIOException e) {
            throw BadInputException.atLine(
                    line, "a quote is not closed where its cell ends. Write a quote inside a quoted name as \"\".");
        }
        return rows;
    }

    private static Row row(long line, List<String> raw, char delimiter) {
        List<String> cells = new ArrayList<>(raw.size());
        for (String cell : raw) {
            if (delimiter != ' ' || !cell.isEmpty()) {
                cells.add(cell.strip());
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return new Row(line, List.copyOf(cells));
    }
}
