package spectral.sketch.heavy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spectral.graph.InputException;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;
import spectral.sketch.heavy.RowDictionary.Row;
import spectral.testing.Jobs;
import spectral.testing.SignedJudge;
import spectral.testing.TestGraph;

/** Dictionaries that are no plain graph, decoded from the sketch alone. */
class RowSketchTest {
    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "3, false", "4, true"})
    void sparseRowsStreamedWithDeletesComeBackAsUnderAThird(long seed, boolean singular) {
        Random random = new Random(seed);
        List<Row> rows = new ArrayList<>();
        while (rows.size() < 7000) {
            int[] columns =
                    random.ints(0, 30).distinct().limit(3 + random.nextInt(2)).toArray();
            double[] values = DoubleStream.generate(random::nextGaussian)
                    .limit(columns.length)
                    .toArray();
            values[0] -= singular ? Arrays.stream(values).sum() : 0;
            rows.add(new Row(columns, values));
        }
        // One row alone has the last column, and is very light.
        rows.set(0, new Row(new int[] {30}, new double[] {0.01}));
        RowDictionary dictionary = RowDictionary.of(31, rows);
        WeightedRows sample = Jobs.call(job -> {
            RowSketch sketch = new RowSketch(job.arena(), dictionary, seed);
            RowSketch deletes = new RowSketch(job.arena(), dictionary, seed);
            IntStream.range(0, 7000).forEach(row -> sketch.change(row, row, 0, 1));
            IntStream.range(5000, 7000).forEach(row -> deletes.change(row, row, 1, 0));
            sketch.merge(deletes);
            return new RowDecoder(job, sketch).sample(job, RowDecoder.rateFor(0.5));
        });
        assertThat(sample.rows()).hasSizeLessThan(5000 / 3).contains(0);
        assertThat(Arrays.stream(sample.rows()).max().orElseThrow())
                .as("a deleted row")
                .isLessThan(5000);
        WeightedRows whole = new WeightedRows(
                LongStream.range(0, 5000).toArray(),
                DoubleStream.generate(() -> 1).limit(5000).toArray());
        assertThat(SignedJudge.epsilon(matrix(dictionary, whole), matrix(dictionary, sample)))
                .isLessThan(0.5);
    }

    @Test
    void aSignedGraphIsOneMoreDictionary() {
        TestGraph graph = SignedJudge.factions(140).add(0, 1, 1);
        RowDictionary dictionary = RowDictionary.ofSignedGraph(140);
        WeightedRows sample = Jobs.call(job -> {
            RowSketch sketch = new RowSketch(job.arena(), dictionary, 1);
            for (int id = 0; id < graph.size(); id++) {
                TestGraph.Edge edge = graph.edges().get(id);
                sketch.change(
                        id,
                        edge.weight() > 0 ? edge.source() * 140L + edge.target() : edge.target() * 140L + edge.source(),
                        0,
                        Math.abs(edge.weight()));
            }
            return new RowDecoder(job, sketch).sample(job, RowDecoder.rateFor(0.5));
        });
        assertThat(sample.rows()).hasSizeLessThan(graph.size() * 2 / 3).contains(1);
        assertThat(SignedJudge.epsilon(SignedJudge.matrix(graph, true), matrix(dictionary, sample)))
                .isLessThan(0.5);
    }

    @Test
    void whatIsTooLargeOrNoRowIsRefused() {
        try (Arena arena = new Arena(new MemoryBudget(1 << 20, ""))) {
            assertThatThrownBy(() -> new RowSketch(arena, RowDictionary.of(513, List.of()), 1))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("512 columns", "513");
            RowSketch sketch = new RowSketch(
                    arena,
                    RowDictionary.of(
                            2, List.of(new Row(new int[] {0}, new double[] {0}), new Row(new int[] {2}, new double[] {1
                            }))),
                    1);
            assertThatThrownBy(() -> sketch.change(0, 0, 0, 1)).hasMessageContaining("not all 0");
            assertThatThrownBy(() -> sketch.change(0, 1, 0, 1)).hasMessageContaining("columns");
            assertThat(arena.heldBytes()).isZero();
        }
    }

    private static DMatrixRMaj matrix(RowDictionary dictionary, WeightedRows rows) {
        DMatrixRMaj matrix = new DMatrixRMaj(dictionary.columnCount(), dictionary.columnCount());
        for (int at = 0; at < rows.rows().length; at++) {
            Row row = dictionary.row(rows.rows()[at]);
            for (int i = 0; i < row.columns().length; i++) {
                for (int j = 0; j < row.columns().length; j++) {
                    matrix.add(
                            row.columns()[i], row.columns()[j], rows.weights()[at] * row.values()[i] * row.values()[j]);
                }
            }
        }
        return matrix;
    }
}
