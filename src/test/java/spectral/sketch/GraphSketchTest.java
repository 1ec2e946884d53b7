package spectral.sketch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.graph.Workers;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;
import spectral.sparsify.Goal;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

class GraphSketchTest {
    private static final SketchOptions OPTIONS = SketchOptions.forEpsilon(0.5, 1);

    private final Job job = new Job(new Arena(new MemoryBudget(1L << 30, "")), new Workers(1), Progress.NONE);

    private record Update(long id, Edge edge, boolean inserts) {
        void applyTo(EdgeUpdates target) {
            target.change(id, edge.source(), edge.target(), inserts ? 0 : edge.weight(), inserts ? edge.weight() : 0);
        }
    }

    static Stream<Named<TestGraph>> graphs() {
        TestGraph parallel = Graphs.random(120, 0.3, 1, 1);
        Random random = new Random(1);
        for (Edge edge : List.copyOf(parallel.edges())) {
            parallel.edges().addAll(Collections.nCopies(random.nextInt(1 << random.nextInt(8)), edge));
        }
        return Stream.of(
                named("complete", Graphs.complete(400)),
                named("thin cuts", Graphs.cliqueChain(150, 1, 1, 1, 6, 300)),
                named("light cuts", Graphs.cliqueChain(130, 1e-16, 1, 1, 5000)),
                named("hubs", Graphs.completeBipartite(30, 400)),
                named("Gaussian clusters to 1e-300", Graphs.gaussian(350, 5, 0.01, 1e-300, 1)),
                named("parallel relationships", parallel),
                named(
                        "disconnected",
                        Graphs.complete(200).beside(Graphs.grid(5, 9)).beside(Graphs.complete(90))));
    }

    @AfterEach
    void free() {
        job.close();
        job.workers().close();
    }

    @ParameterizedTest
    @MethodSource("graphs")
    void theDecodedSampleIsWithinEpsilon(TestGraph graph) {
        DenseJudge judge = new DenseJudge(graph);
        for (double epsilon : new double[] {0.5, 0.3}) {
            GraphSketch sketch = sketchOf(inserts(graph), SketchOptions.forEpsilon(epsilon, 2));
            TestGraph kept =
                    TestGraph.of(job, SketchDecoder.decode(job, sketch, epsilon).sparsifier(job));
            assertThat(judge.measure(kept).epsilon()).isLessThanOrEqualTo(epsilon);
            assertThat((double) kept.size())
                    .isLessThanOrEqualTo(4 / (epsilon * epsilon) * graph.nodeCount())
                    .isLessThanOrEqualTo((epsilon < 0.5 ? 1 : 0.7) * graph.size());
        }
    }

    @ParameterizedTest
    @MethodSource("graphs")
    @Tag("long")
    void anyOrderAndAnySplitOfInsertsAndDeletesDecodeAlike(TestGraph graph) {
        List<Update> log = inserts(graph);
        TestGraph expected = decode(sketchOf(log, OPTIONS));
        long id = log.size();
        for (Edge passing : Graphs.random(graph.nodeCount(), 0.8, 2, 3).edges()) {
            log.add(new Update(id, passing, true));
            log.add(new Update(id++, passing, false));
        }
        Collections.shuffle(log, new Random(1));
        assertThat(decode(sketchOf(log, OPTIONS))).isEqualTo(expected);

        GraphSketch merged = new GraphSketch(job.arena(), OPTIONS);
        int[] cuts = {0, 50, log.size() / 10, log.size() / 2, log.size()};
        for (int part = cuts.length - 1; part > 0; part--) {
            merged.merge(sketchOf(log.subList(cuts[part - 1], cuts[part]), OPTIONS));
        }
        assertThat(decode(merged)).isEqualTo(expected);
    }

    @ParameterizedTest
    @MethodSource("graphs")
    @Tag("long")
    void asAMethodItIsCertifiedLikeTheDefault(TestGraph graph) {
        for (Goal goal : List.of(new Goal.Epsilon(0.4), new Goal.MaxEdges(3L * graph.nodeCount()))) {
            Sparsifier result = SketchSparsifier.sparsify(job, graph.build(job), new SparsifyOptions(goal, true, 1));
            double exact =
                    DenseJudge.measure(graph, TestGraph.of(job, result.graph())).epsilon();
            assertThat(result.measurement().epsilon()).isBetween(exact, exact + 0.02);
            assertThat(result.measurement().epsilon()).isLessThanOrEqualTo(goal instanceof Goal.Epsilon ? 0.4 : 1);
            assertThat(result.graph().edgeCount())
                    .isLessThanOrEqualTo((goal instanceof Goal.Epsilon ? 25L : 3L) * graph.nodeCount());
        }
    }

    @Test
    void deletesLeaveNoTraceNotEvenInMemory() {
        List<Update> log = inserts(Graphs.random(300, 1, 3, 1).add(0, 1, 1e300).add(2, 3, 1e-320));
        GraphSketch sketch = sketchOf(log, OPTIONS);
        log.forEach(update -> new Update(update.id, update.edge, false).applyTo(sketch));
        sketch.compact();
        assertThat(sketch.slots().size()).isZero();
        assertThat(sketch.degrees()).containsOnly(0);
        assertThat(job.arena().heldBytes()).isLessThan(1000);
        assertThat(decode(sketch).edges()).isEmpty();
    }

    @Test
    @Tag("long")
    void eightTimesTheDegreeLessThanDoublesTheBytesPerNode() {
        assertThat(bytesPerNodeOfCompleteGraph(4001)).isLessThanOrEqualTo(2 * bytesPerNodeOfCompleteGraph(501));
    }

    @Test
    @Tag("long")
    void aLiveSampleFollowsACutThatIsWornDownToOneEdge() {
        TestGraph graph = Graphs.cliqueChain(130, 1, 1, 4000);
        List<Update> log = inserts(graph);
        GraphSketch sketch = sketchOf(log, OPTIONS);
        LiveSample sample = SketchDecoder.decode(job, sketch, 0.5);
        int followed = 0;
        for (int left = 3999, nextCheck = 3900; left >= 1; left--) {
            Update delete = new Update(graph.size() - 1, graph.edges().remove(graph.size() - 1), false);
            delete.applyTo(sketch);
            delete.applyTo(sample);
            if (left <= nextCheck) {
                followed += sample.mend() != Fitness.GOOD ? 0 : 1;
                sample = sample.mend() != Fitness.GOOD ? SketchDecoder.decode(job, sketch, 0.5) : sample;
                TestGraph kept = TestGraph.of(job, sample.sparsifier(job));
                assertThat(DenseJudge.measure(graph, kept).epsilon())
                        .as("%d left", left)
                        .isLessThanOrEqualTo(0.5);
                nextCheck = left * 4 / 5;
            }
        }
        assertThat(followed).as("checks with no new decode").isPositive();
    }

    @Test
    void aFingerprintTellsOneChangedWeightEndOrMissingEdge() {
        List<Update> log = inserts(Graphs.random(200, 1, 1, 1));
        GraphSketch sketch = sketchOf(log, OPTIONS);
        Edge edge = log.get(7).edge;
        Fingerprint fingerprint = new Fingerprint(OPTIONS);
        log.forEach(update -> update.applyTo(fingerprint));
        assertThat(fingerprint.matches(sketch)).isTrue();
        new Update(7, edge, false).applyTo(fingerprint);
        assertThat(fingerprint.matches(sketch)).isFalse();
        for (Edge wrong : List.of(
                new Edge(edge.source(), edge.target(), edge.weight() * (1 + 1e-9)),
                new Edge(edge.source(), edge.target() + 1, edge.weight()))) {
            new Update(7, wrong, true).applyTo(fingerprint);
            assertThat(fingerprint.matches(sketch)).isFalse();
            new Update(7, wrong, false).applyTo(fingerprint);
        }
    }

    @Test
    void aStoredSketchComesBackAndDamageIsRefusedCleanly() throws IOException {
        GraphSketch sketch = sketchOf(inserts(Graphs.complete(120)), OPTIONS);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        SketchFormat.write(sketch, new DataOutputStream(out));
        assertThat(decode(load(out.toByteArray()))).isEqualTo(decode(sketch));
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 300; round++) {
            byte[] damaged = out.toByteArray();
            damaged[random.nextInt(damaged.length)] ^= (byte) (1 << random.nextInt(8));
            try {
                load(damaged).close();
            } catch (IOException expected) {
                refused++;
            }
        }
        // The container's checksum catches the rest; here no other exception may escape.
        assertThat(refused).isPositive();
    }

    @Test
    void wrongUseIsRefused() {
        GraphSketch sketch = sketchOf(List.of(new Update(0, new Edge(0, 1, 1), false)), OPTIONS);
        assertThatThrownBy(() -> decode(sketch))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no insert");
        assertThatThrownBy(() -> sketch.merge(new GraphSketch(job.arena(), SketchOptions.forEpsilon(0.5, 2))))
                .hasMessageContaining("seed");
        assertThatThrownBy(() -> sketch.change(1, 3, 3, 0, 1)).isInstanceOf(IllegalArgumentException.class);
    }

    private GraphSketch load(byte[] bytes) throws IOException {
        GraphSketch loaded = new GraphSketch(job.arena(), OPTIONS);
        SketchFormat.readInto(job, loaded, 120, new DataInputStream(new ByteArrayInputStream(bytes)));
        return loaded;
    }

    private double bytesPerNodeOfCompleteGraph(int nodes) {
        try (Arena arena = job.arena().child()) {
            GraphSketch sketch = new GraphSketch(arena, OPTIONS);
            for (int a = 0; a < nodes; a++) {
                for (int b = a + 1; b < nodes; b++) {
                    sketch.change((long) a * nodes + b, a, b, 0, 1);
                }
            }
            sketch.compact();
            System.out.printf("sketch of degree %d: %d bytes per node%n", nodes - 1, arena.heldBytes() / nodes);
            return arena.heldBytes() / (double) nodes;
        }
    }

    private TestGraph decode(GraphSketch sketch) {
        return TestGraph.of(job, SketchDecoder.decode(job, sketch, 0.5).sparsifier(job));
    }

    private GraphSketch sketchOf(List<Update> log, SketchOptions options) {
        GraphSketch sketch = new GraphSketch(job.arena(), options);
        log.forEach(update -> update.applyTo(sketch));
        return sketch;
    }

    private static List<Update> inserts(TestGraph graph) {
        List<Update> log = new ArrayList<>();
        graph.edges().forEach(edge -> log.add(new Update(log.size(), edge, true)));
        return log;
    }
}
