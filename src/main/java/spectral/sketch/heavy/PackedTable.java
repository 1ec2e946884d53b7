package spectral.sketch.heavy;

import java.util.Arrays;
import java.util.stream.IntStream;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongArray;
import spectral.memory.LongList;
import spectral.memory.LongMap;

/**
 * One CountSketch, laid out for reading: bucket by bucket and column by column, so that no sum depends on the order of the
 * updates. It takes 12 bytes a counter and 8 a candidate, in the job's arena.
 */
final class PackedTable {
    private final HeavyLayout layout;
    private final LongArray bucketStarts;
    private final IntArray columns;
    private final DoubleArray counters;
    private final LongList candidates;

    PackedTable(Job job, RowDictionary dictionary, HeavyLayout layout, LongMap table, int columnCount) {
        this.layout = layout;
        bucketStarts = job.arena().longs(layout.bucketCount() + 1L);
        columns = job.arena().ints(table.size());
        counters = job.arena().doubles(table.size());
        candidates = new LongList(job.arena());
        try (Job scratch = job.scope()) {
            Occupancy occupancy = new Occupancy(scratch, layout.bucketCount(), columnCount);
            table.forEach((key, stored) -> occupancy.mark(WeightClass.bucketOf(key), WeightClass.columnOf(key)));
            occupancy.number(bucketStarts);
            boolean[] present = new boolean[columnCount];
            table.forEach((key, stored) -> {
                int column = WeightClass.columnOf(key);
                long slot = occupancy.numberOf(WeightClass.bucketOf(key), column);
                job.tick(slot);
                present[column] = true;
                columns.set(slot, column);
                counters.set(slot, (double) WeightClass.counterOf(stored));
            });
            dictionary.forEachRow(
                    IntStream.range(0, columnCount)
                            .filter(column -> present[column])
                            .toArray(),
                    number -> {
                        job.tick(number);
                        if (occupiesEveryRow(occupancy, columnCount, number, dictionary.row(number))) {
                            candidates.add(number);
                        }
                    });
        }
    }

    /**
     * The rows worth reading. A row leaves counters in all its columns, so one that lacks any is ruled out once, for all steps of
     * the chain. The fuller the table, the fewer that rules out.
     */
    LongList candidates() {
        return candidates;
    }

    /**
     * Estimates the weight of a row a, as a multiple of its class's least. The sketch times K⁻¹a is a sketch of each row's weight
     * times its product with that vector, among which a's own is a heavy hitter.
     */
    double read(long number, RowDictionary.Row entries, Inverse inverse, double[] readings) {
        for (int row = 0; row < HeavyLayout.ROWS; row++) {
            long place = layout.place(number, row);
            int bucket = layout.bucket(place, row);
            IntArray.Slice members = columns.slice(bucketStarts.get(bucket), bucketStarts.get(bucket + 1L));
            DoubleArray.Slice values = counters.slice(bucketStarts.get(bucket), bucketStarts.get(bucket + 1L));
            double sum = 0;
            for (int i = 0; i < members.length(); i++) {
                sum += values.get(i) * inverse.times(entries, members.get(i));
            }
            readings[row] = sum / (double) HeavyLayout.coefficient(place);
        }
        Arrays.sort(readings);
        return readings[HeavyLayout.ROWS / 2] * entries.largest() / (inverse.form(entries) * WeightClass.UNIT);
    }

    private boolean occupiesEveryRow(Occupancy occupancy, int columnCount, long number, RowDictionary.Row entries) {
        for (int row = 0; row < HeavyLayout.ROWS; row++) {
            int bucket = layout.bucket(layout.place(number, row), row);
            for (int i = 0; i < entries.columns().length; i++) {
                int column = entries.columns()[i];
                if (entries.values()[i] != 0 && (column >= columnCount || !occupancy.has(bucket, column))) {
                    return false;
                }
            }
        }
        return entries.largest() > 0;
    }
}
