package spectral.demo;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads weights. The decimal mark is decided once for the whole column, so that 1,234 is never read by a guess. */
final class WeightColumn {
    private static final Pattern POINT = number("\\.", "[, '\u202F]");
    private static final Pattern COMMA = number(",", "[. '\u202F]");
    private static final Pattern NOT_ZERO = Pattern.compile("[^eE]*[1-9]");
    private static final Pattern GROUPING = Pattern.compile("[, '\u202F]");

    private final int column;
    private final boolean decimalComma;

    WeightColumn(List<Row> data, int column, char delimiter) {
        this.column = column;
        this.decimalComma = hasDecimalCommas(data, column, delimiter);
    }

    static boolean isNumber(String text) {
        return POINT.matcher(text).matches() || COMMA.matcher(text).matches();
    }

    double read(Row row) {
        String text = row.cell(column);
        if (text.isEmpty()) {
            throw BadInputException.atLine(row.line(), "the weight is missing. Give every edge a weight, or none.");
        }
        if (!isNumber(text)) {
            throw bad(row, "is not a number. Write weights like 3, 0.25 or 1e-8.");
        }
        String pointed = decimalComma ? text.replace(".", "").replace(',', '.') : text;
        double weight = Double.parseDouble(GROUPING.matcher(pointed).replaceAll(""));
        if (weight < 0) {
            throw bad(row, "is negative. A weight is the strength of a tie: remove such edges, or shift the scale.");
        }
        if (Double.isInfinite(weight) || (weight == 0 && NOT_ZERO.matcher(text).lookingAt())) {
            throw bad(row, "is outside the range of a 64-bit float. Scale the weights.");
        }
        return weight;
    }

    private BadInputException bad(Row row, String problem) {
        return BadInputException.atLine(row.line(), "the weight '" + row.cell(column) + "' " + problem);
    }

    private static boolean hasDecimalCommas(List<Row> data, int column, char delimiter) {
        // Where semicolons separate cells the comma is the usual decimal mark, so there it is the point that is in
        // doubt.
        boolean usualIsComma = delimiter == ';';
        @Nullable Row point = null;
        @Nullable Row comma = null;
        @Nullable Row doubtful = null;
        for (Row row : data) {
            String text = row.cell(column);
            boolean asPoint = POINT.matcher(text).matches();
            boolean asComma = COMMA.matcher(text).matches();
            if (asPoint && !asComma && point == null) {
                point = row;
            } else if (asComma && !asPoint && comma == null) {
                comma = row;
            } else if (asPoint && asComma && doubtful == null && text.contains(usualIsComma ? "." : ",")) {
                doubtful = row;
            }
        }
        if (point != null && comma != null) {
            throw BadInputException.atLine(
                    comma.line(),
                    "the weight '" + comma.cell(column) + "' has a decimal comma, but '" + point.cell(column)
                            + "' on line " + point.line() + " has a decimal point. Use one of them throughout.");
        }
        if (point == null && comma == null && doubtful != null) {
            throw BadInputException.atLine(
                    doubtful.line(),
                    "the weight '" + doubtful.cell(column) + "' could have a decimal mark or a thousands separator."
                            + " Remove the separator, or add a 0 after the decimals.");
        }
        return comma != null || (point == null && usualIsComma);
    }

    private static Pattern number(String mark, String grouping) {
        String whole = "(\\d+|[1-9]\\d{0,2}(" + grouping + "\\d{3})+)";
        return Pattern.compile("[+-]?(" + whole + "(" + mark + "\\d*)?|" + mark + "\\d+)([eE][+-]?\\d+)?");
    }
}
