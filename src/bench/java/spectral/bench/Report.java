package spectral.bench;

import java.util.Locale;

/** A titled Markdown table of figures, ready to paste into the docs. */
final class Report {
    private final StringBuilder text;

    Report(String title) {
        text = new StringBuilder("## " + title + "\n\n| Figure | Value |\n|---|---|\n");
    }

    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
    Report row(String figure, String format, Object... values) {
        text.append("| " + figure + " | " + String.format(Locale.ROOT, format, values) + " |\n");
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
