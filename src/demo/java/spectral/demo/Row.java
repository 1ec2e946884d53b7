package spectral.demo;

import java.util.List;

/** The trimmed cells of one line of a file, without the empty ones at its end. Lines count from 1. */
record Row(long line, List<String> cells) {
    int width() {
        return cells.size();
    }

    /** The cell's text; empty beyond the end of the row. */
    String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }
}
