package spectral.sketch.heavy;

import java.util.function.LongConsumer;

/** The rows of a graph's incidence matrix. */
record GraphRows(int columnCount, boolean signed) implements RowDictionary {
    private static final double[] POSITIVE = {1, -1};
    private static final double[] NEGATIVE = {1, 1};

    @Override
    public long rowCount() {
        return (long) columnCount * columnCount;
    }

    @Override
    public Row row(long number) {
        int first = first(number);
        int second = second(number);
        if (first == second || (first > second && !signed)) {
            throw new IllegalArgumentException("No edge has the number " + number + ".");
        }
        return new Row(new int[] {first, second}, (first < second ? POSITIVE : NEGATIVE).clone());
    }

    @Override
    public void forEachRow(int[] columns, LongConsumer rows) {
        for (int i = 0; i < columns.length; i++) {
            for (int j = signed ? 0 : i + 1; j < columns.length; j++) {
                if (i != j) {
                    rows.accept(number(columns[i], columns[j]));
                }
            }
        }
    }

    long number(int first, int second) {
        return (long) first * columnCount + second;
    }

    int first(long number) {
        return (int) (number / columnCount);
    }

    int second(long number) {
        return (int) (number % columnCount);
    }
}
