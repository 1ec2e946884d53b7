package spectral.community;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Partitions;
import spectral.graph.SparseSums;
import spectral.linalg.RowMatrix;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * A level whose edges are listed, each at both its ends.
 *
 * @param lower null if {@code rows} has each edge twice. Otherwise that has a unit's edges to higher units, and this
 *     has those to lower ones
 */
record EdgeLevel(RowMatrix rows, @Nullable RowMatrix lower) implements Level {
    // Below this, a second thread takes longer to wake than it saves.
    private static final int LEAST_ENTRIES_TO_SHARE = 1 << 15;
    private static final int LANES = 2;

    /** Adds up one row of a new level. */
    private interface RowSource {
        void addTo(SparseSums weights, int row);
    }

    EdgeLevel(Job job, Graph graph) {
        this(RowMatrix.ofHigherEnds(graph, graph.nodeCount()), RowMatrix.ofLowerEnds(job, graph));
    }

    @Override
    public void beginPass(Job job, int[] communities, SparseSums scratch) {}

    @Override
    public void tally(int unit, int[] communities, IntToDoubleFunction cost, SparseSums weights) {
        addEdges(unit, communities, weights);
    }

    @Override
    public void move(int unit, int from, int to) {}

    @Override
    public boolean listsNeighbours() {
        return true;
    }

    @Override
    public void disturb(int unit, int[] communities, double[] leads) {
        if (lower != null) {
            disturb(lower, unit, communities, leads);
        }
        disturb(rows, unit, communities, leads);
    }

    private static void disturb(RowMatrix half, int unit, int[] communities, double[] leads) {
        IntArray.Slice others = half.columns(unit);
        DoubleArray.Slice weights = half.values(unit);
        int own = communities[unit];
        for (int i = 0; i < others.length(); i++) {
            leads[others.get(i)] -= 2 * weights.get(i) * (-(communities[others.get(i)] ^ own) >>> 31);
        }
    }

    @Override
    public double between(Job job, int[] communities, SparseSums scratch) {
        double[] sums = new double[LANES];
        forEachLane(job, lane -> {
            for (int unit = lane; unit < rows.rowCount(); unit += LANES) {
                job.tick(unit - lane);
                sums[lane] += leaving(unit, communities);
            }
        });
        return Arrays.stream(sums).sum() / (lower == null ? 2 : 1);
    }

    @Override
    public Level within(Job job, int[] communities, IntPredicate wanted) {
        return this;
    }

    @Override
    public Components pieces(Job job, int[] communities) {
        Components pieces = new Components(rows.rowCount());
        for (int unit = 0; unit < rows.rowCount(); unit++) {
            job.tick(unit);
            IntArray.Slice others = rows.columns(unit);
            for (int i = 0; i < others.length(); i++) {
                if (communities[others.get(i)] == communities[unit] && others.get(i) > unit) {
                    pieces.join(unit, others.get(i));
                }
            }
        }
        return pieces;
    }

    @Override
    public Level merged(Job job, int[] larger, int count) {
        int[][] units = Partitions.members(larger, count);
        return built(job, count, (weights, row) -> {
            for (int unit : units[row]) {
                addEdges(unit, larger, weights);
            }
        });
    }

    @Override
    public Level induced(Job job, int[] units, int[] communities, int[] places) {
        long[] starts = new long[units.length + 1];
        IntArray columns = job.arena().ints(0);
        DoubleArray values = job.arena().doubles(0);
        for (int row = 0; row < units.length; row++) {
            job.tick(row);
            long end = starts[row];
            for (RowMatrix half : lower == null ? List.of(rows) : List.of(lower, rows)) {
                IntArray.Slice others = half.columns(units[row]);
                DoubleArray.Slice weights = half.values(units[row]);
                columns.growTo(end + others.length());
                values.growTo(end + others.length());
                for (int i = 0; i < others.length(); i++) {
                    columns.set(end, places[others.get(i)]);
                    values.set(end, weights.get(i));
                    end += communities[others.get(i)] == communities[units[0]] ? 1 : 0;
                }
            }
            starts[row + 1] = end;
        }
        return new EdgeLevel(new RowMatrix(0, starts, columns, values), null);
    }

    @Override
    public double[] degrees() {
        int[] together = new int[rows.rowCount()];
        SparseSums weights = new SparseSums(1);
        double[] degrees = new double[together.length];
        for (int unit = 0; unit < degrees.length; unit++) {
            addEdges(unit, together, weights);
            degrees[unit] = weights.sum(0);
            weights.clear();
        }
        return degrees;
    }

    private void addEdges(int unit, int[] communities, SparseSums weights) {
        if (lower != null) {
            weights.addAll(lower.columns(unit), lower.values(unit), communities);
        }
        weights.addAll(rows.columns(unit), rows.values(unit), communities);
    }

    private double leaving(int unit, int[] communities) {
        IntArray.Slice others = rows.columns(unit);
        DoubleArray.Slice weights = rows.values(unit);
        int own = communities[unit];
        double sum = 0;
        for (int i = 0; i < others.length(); i++) {
            sum += weights.get(i) * (-(communities[others.get(i)] ^ own) >>> 31);
        }
        return sum;
    }

    /** Each lane adds up a run of the rows. A row's weight to itself is left out. */
    private Level built(Job job, int count, RowSource source) {
        long[] starts = new long[count + 1];
        IntArray[] columns = new IntArray[LANES];
        DoubleArray[] values = new DoubleArray[LANES];
        forEachLane(job, lane -> {
            columns[lane] = job.arena().ints(0);
            values[lane] = job.arena().doubles(0);
            SparseSums weights = new SparseSums(count);
            long end = 0;
            for (int row = lane == 0 ? 0 : count / 2; row < (lane == 0 ? count / 2 : count); row++) {
                job.tick(row);
                source.addTo(weights, row);
                columns[lane].growTo(end + weights.size());
                values[lane].growTo(end + weights.size());
                for (int i = 0; i < weights.size(); i++) {
                    columns[lane].set(end, weights.key(i));
                    values[lane].set(end, weights.sum(weights.key(i)));
                    end += weights.key(i) == row ? 0 : 1;
                }
                weights.clear();
                starts[row + 1] = end;
            }
        });
        long first = starts[count / 2];
        long second = starts[count];
        columns[0].resize(first + second);
        values[0].resize(first + second);
        columns[0].copy(first, columns[1], 0, second);
        values[0].copy(first, values[1], 0, second);
        columns[1].close();
        values[1].close();
        for (int row = count / 2; row < count; row++) {
            starts[row + 1] += first;
        }
        return new EdgeLevel(new RowMatrix(0, starts, columns[0], values[0]), null);
    }

    private void forEachLane(Job job, IntConsumer task) {
        if (rows.entryCount() < LEAST_ENTRIES_TO_SHARE) {
            IntStream.range(0, LANES).forEach(task);
        } else {
            job.forEach(LANES, task);
        }
    }
}
