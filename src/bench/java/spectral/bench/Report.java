package spectral.bench;

import java.util.Locale;

/** A titled Markdown table of figures, ready to paste into the docs. */
final class Report {
    private final StringBuilder text;
    private final StringBuilder notes = new StringBuilder();

    Report(String title) {
        this(title, "Figure | Value");
    }

    /** Columns are parted by " | ", here and in the format of each row. */
    Report(String title, String columns) {
        text = new StringBuilder(
                "## " + title + "\n\n| " + columns + " |\n" + "|---".repeat(columns.split(" \\| ", -1).length) + "|\n");
    }

    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
    Report row(String figure, String format, Object... values) {
        text.append("| " + figure + " | " + String.format(Locale.ROOT, format, values) + " |\n");
        return this;
    }

    /** A line below the table. */
    @SuppressWarnings("AnnotateFormatMethod")
    void note(String format, Object... values) {
        notes.append("\n" + String.format(Locale.ROOT, format, values) + "\n");
    }

    @Override
    public String toString() {
        return text.toString() + notes;
    }
}
