package spectral.spark;

import static org.apache.spark.sql.RowFactory.create;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spectral.spark.LocalSpark.frame;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.InputException;
import spectral.sketch.GraphSketch;
import spectral.sketch.SketchDecoder;
import spectral.sketch.SketchOptions;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

class ChangeLogTest {
    private static final SparkOptions HALF = SparkOptions.of(0.5, 1);
    private static final String COLUMNS = "id LONG, op STRING, source INT, target INT, weight DOUBLE";

    @ParameterizedTest
    @ValueSource(ints = {1, 13})
    void aShuffledLogDecodesAsOneSketchOfWhatIsLeft(int partitions) {
        TestGraph all = Graphs.random(260, 1, 1, 1)
                .beside(Graphs.complete(150))
                .add(0, 260, 1)
                .beside(Graphs.complete(3));
        Random random = new Random(partitions);
        List<Row> log = new ArrayList<>();
        Map<Long, Edge> left = new TreeMap<>();
        for (long id = 0; id < all.size(); id++) {
            Edge edge = all.edges().get((int) id);
            log.add(create(id, "insert", edge.source(), edge.target(), edge.weight()));
            if (edge.source() == 7 || edge.target() == 7 || (edge.target() < 260 && random.nextInt(3) == 0)) {
                log.add(create(id, "DELETE", edge.target(), edge.source(), edge.weight()));
            } else {
                left.put(id, edge);
            }
        }
        Collections.shuffle(log, random);

        SparkSparsifier.Result result = SparkSparsifier.ofChanges(frame(COLUMNS, log, partitions), HALF);

        TestGraph kept = LocalSpark.graph(all.nodeCount(), result.edges());
        assertThat(kept.edges()).isEqualTo(Jobs.call(job -> {
            GraphSketch sketch = new GraphSketch(job.arena(), SketchOptions.forEpsilon(0.5, 1));
            left.forEach((id, edge) -> sketch.change(id, edge.source(), edge.target(), 0, edge.weight()));
            return TestGraph.of(job, SketchDecoder.decode(job, sketch, 0.5).sparsifier(job))
                    .edges();
        }));
        double exact = DenseJudge.measure(new TestGraph(all.nodeCount(), List.copyOf(left.values())), kept)
                .epsilon();
        assertThat(result.measurement().epsilon()).isBetween(exact, Math.min(0.5, exact + 0.04));
    }

    @Test
    void textIdsServeAndALogMayCancelOut() {
        String columns = "id STRING, op STRING, source STRING, target STRING";
        List<Row> log = List.of(
                create("x", "delete", "a", "z"), create("x", "insert", "a", "z"), create("y", "insert", "b", "a"));
        assertThat(SparkSparsifier.ofChanges(frame(columns, log, 3), HALF)
                        .edges()
                        .collectAsList())
                .containsExactly(create("a", "b", 1.0));
        assertThat(SparkSparsifier.ofChanges(frame(columns, log.subList(0, 2), 2), HALF)
                        .keptCount())
                .isZero();
    }

    @Test
    void aLogThatStandsForNoGraphIsRefused() {
        Row insert = create(1L, "insert", 0, 1, 2.0);
        assertRefused(List.of(insert, create(9L, "delete", 0, 1, 2.0)), "id 9 has a delete with no insert");
        assertRefused(List.of(insert, create(1L, "delete", 0, 1, 3.0)), "id 1 has a delete with no insert");
        assertRefused(List.of(insert, insert), "inserted twice");
        assertRefused(List.of(create(1L, "update", 0, 1, 2.0)), "`op` = update");
        assertRefused(List.of(create(null, "insert", 0, 1, 2.0)), "no `id`");
        assertThatThrownBy(() -> SparkSparsifier.ofChanges(frame(Graphs.complete(3), 1), HALF))
                .hasMessageContaining("no column `op`");
    }

    private static void assertRefused(List<Row> log, String words) {
        assertThatThrownBy(() -> SparkSparsifier.ofChanges(frame(COLUMNS, log, 2), HALF))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }
}
