package spectral.ranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.operator.GraphOperator;
import spectral.operator.SignedOperator;
import spectral.operator.StoredOperator;
import spectral.operator.WithNeighbourhoods;
import spectral.testing.DenseAlgebra;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.NamedGraphs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

/** Related nodes and labels against a plain series, on graphs with weights over ten orders of magnitude and several components. */
class DiffusionTest {
    private record Case(TestGraph plain, Function<Job, WithNeighbourhoods> build, double[] degrees) {
        static Case of(long seed) {
            Random random = new Random(seed);
            if (random.nextBoolean()) {
                TestGraph graph = Graphs.random(50, 0.2, 10, seed)
                        .beside(Graphs.cliqueChain(8, 1e-10, seed, 1, 2))
                        .beside(Graphs.grid(2, 30))
                        .beside(Graphs.star(2))
                        .add(0, 80, 1e-3);
                return new Case(graph, job -> new StoredOperator(graph.build(job)), DenseAlgebra.degrees(graph));
            }
            TwoSided memberships = TwoSided.random(70, 60, 1 + random.nextInt(2), 5, seed);
            String similarity = List.of("COUNT", "COSINE", "NEWMAN").get(random.nextInt(3));
            TestGraph graph = memberships.project(similarity);
            return new Case(graph, job -> memberships.build(job, similarity), DenseAlgebra.degrees(graph));
        }

        int[] nodesWithEdges() {
            return IntStream.range(0, degrees.length)
                    .filter(node -> degrees[node] > 0)
                    .toArray();
        }
    }

    @Example
    void theSeriesSolvesTheDenseSystem() {
        TestGraph graph = Graphs.random(30, 0.5, 2, 1);
        double[] sources = IntStream.range(0, 30).mapToDouble(node -> node % 7).toArray();
        double[] diagonal = Arrays.stream(DenseAlgebra.degrees(graph))
                .map(degree -> 0.1 * degree)
                .toArray();
        assertThat(DenseAlgebra.diffusion(graph, 0.9, sources))
                .containsExactly(
                        new DenseAlgebra(graph.times(0.9))
                                .potentials(
                                        Arrays.stream(sources).map(s -> 0.1 * s).toArray(), diagonal),
                        within(1e-10));
    }

    @Property(tries = 120, seed = "1")
    void everyScoreLiesWithinItsErrorAndNoBetterNodeIsLeftOut(@ForAll long seed) {
        Case given = Case.of(seed);
        Random random = new Random(~seed);
        Int2DoubleOpenHashMap sources = new Int2DoubleOpenHashMap();
        random.ints(1 + random.nextInt(3), 0, given.nodesWithEdges().length)
                .forEach(at -> sources.addTo(given.nodesWithEdges()[at], 1 + at));
        double damping = new double[] {0, 0.3, 0.85, 0.97}[random.nextInt(4)];
        double tolerance = random.nextBoolean() ? 0.01 : 1e-5;
        double penalty = random.nextInt(3) / 2.0;
        int topK = random.nextBoolean() ? 10 : 1000;
        double total = sources.values().doubleStream().sum();
        double[] x = DenseAlgebra.diffusion(
                given.plain,
                damping,
                IntStream.range(0, given.degrees.length)
                        .mapToDouble(node -> sources.get(node) / total)
                        .toArray());
        double[] exact = IntStream.range(0, x.length)
                .mapToDouble(
                        node -> sources.containsKey(node) ? 0 : x[node] * Math.pow(given.degrees[node], 1 - penalty))
                .toArray();

        List<Score> rows = Jobs.call(job -> Asking.answer(
                job,
                new PageRank(given.build.apply(job), damping, tolerance),
                Asking.top(topK, penalty),
                weightsOf(sources)));

        assertThat(rows)
                .hasSizeLessThanOrEqualTo(topK)
                .isSortedAccordingTo(Comparator.comparingDouble(row -> -row.score()));
        double last = rows.size() < topK ? 0 : rows.get(topK - 1).score();
        // What rounding leaves of the sources' own scores.
        double floor = 1e-10 * Math.pow(Arrays.stream(x).max().orElseThrow(), penalty);
        for (Score row : rows) {
            assertThat(exact[row.node()]).isPositive().isCloseTo(row.score(), within(row.error()));
            assertThat(row.error())
                    .isLessThanOrEqualTo(Math.max(
                            floor, tolerance * rows.get(rows.size() - 1).score()));
            exact[row.node()] = 0;
        }
        assertThat(Arrays.stream(exact).max().orElseThrow()).isLessThanOrEqualTo(last * (1 + tolerance) + floor);
    }

    @Property(tries = 20, seed = "1")
    void directTiesAreTheWeights(@ForAll long seed) {
        Case given = Case.of(seed);
        int[] nodes = given.nodesWithEdges();
        Int2DoubleOpenHashMap sources = new Int2DoubleOpenHashMap(new int[] {nodes[0], nodes[5]}, new double[] {1, 3});
        double[] exact = new double[given.degrees.length];
        for (TestGraph.Edge edge : given.plain.edges()) {
            exact[edge.source()] += sources.containsKey(edge.source()) ? 0 : sources.get(edge.target()) * edge.weight();
            exact[edge.target()] += sources.containsKey(edge.target()) ? 0 : sources.get(edge.source()) * edge.weight();
        }
        assertThat(Jobs.<List<Score>>call(job -> Asking.answer(
                        job, new DirectTies(given.build.apply(job)), Asking.top(1000, 0), weightsOf(sources))))
                .hasSize((int) Arrays.stream(exact).filter(tie -> tie > 0).count())
                .allSatisfy(row -> assertThat(exact[row.node()]).isCloseTo(row.score(), within(row.error())));
    }

    @Property(tries = 40, seed = "1")
    void theLabelWithTheHighestMeritWins(@ForAll long seed) {
        Case given = Case.of(seed);
        Random random = new Random(~seed);
        int[] known = new int[given.degrees.length];
        Arrays.fill(known, Propagation.NONE);
        int labels = 1 + random.nextInt(9);
        IntStream.range(0, 12)
                .forEach(turn -> known[given.nodesWithEdges()[random.nextInt(given.nodesWithEdges().length / 2)]] =
                        turn % labels);
        assertPropagates(given, known, labels, random.nextBoolean() ? 0.95 : 0.5, random.nextBoolean());
    }

    @Example
    void withNoDampingTheNearestLabelsShareTheConfidence() {
        int[] known = {0, Propagation.NONE, 1, Propagation.NONE, Propagation.NONE};
        Propagation found = Jobs.call(job -> Propagation.of(
                job, new StoredOperator(NamedGraphs.path(5).add(0, 1, 1).build(job)), known, 0, false));

        assertThat(found.labels()).containsExactly(0, 0, 1, 1, 1);
        assertThat(found.confidences()[1]).isCloseTo(2.0 / 3, within(1e-3));
    }

    @Example
    void aLabelReachesTheEndOfAnyPath() {
        TestGraph path = NamedGraphs.path(400).beside(NamedGraphs.path(3));
        int[] known = IntStream.range(0, 403)
                .map(node -> node == 0 ? 0 : node == 399 || node == 5 ? 1 : Propagation.NONE)
                .toArray();
        assertPropagates(
                new Case(path, job -> new StoredOperator(path.build(job)), DenseAlgebra.degrees(path)),
                known,
                2,
                0.9,
                true);

        // Here the scores underflow.
        int[] ends = IntStream.range(0, 9000)
                .map(node -> node == 0 ? 0 : node == 8999 ? 1 : Propagation.NONE)
                .toArray();
        int[] found = Jobs.call(job -> Propagation.of(
                        job, new StoredOperator(NamedGraphs.path(9000).build(job)), ends, 0.5, true))
                .labels();
        assertThat(Arrays.copyOf(found, 4490)).containsOnly(0);
        assertThat(Arrays.copyOfRange(found, 4510, 9000)).containsOnly(1);
    }

    private static void assertPropagates(Case given, int[] known, int labels, double damping, boolean balanced) {
        double[][] scores = IntStream.range(0, labels)
                .mapToObj(label -> DenseAlgebra.spreadFromFixed(given.plain, known, label, damping))
                .toArray(double[][]::new);
        double[] totals = IntStream.range(0, known.length)
                .mapToDouble(node -> Stream.of(scores).mapToDouble(x -> x[node]).sum())
                .toArray();
        int[] reached = IntStream.range(0, known.length)
                .filter(node -> totals[node] > 0)
                .toArray();
        double[] means = Stream.of(scores)
                .mapToDouble(x -> IntStream.of(reached)
                        .mapToDouble(node -> x[node] / totals[node])
                        .average()
                        .orElseThrow())
                .toArray();
        double[] priors = IntStream.range(0, labels)
                .mapToDouble(label -> IntStream.of(known)
                        .filter(own -> own != Propagation.NONE)
                        .map(own -> own == label ? 1 : 0)
                        .average()
                        .orElseThrow())
                .toArray();

        Propagation found = Jobs.call(job -> Propagation.of(job, given.build.apply(job), known, damping, balanced));

        assertThat(Jobs.call(1, job -> Propagation.of(job, given.build.apply(job), known, damping, balanced))
                        .labels())
                .isEqualTo(found.labels());
        for (int node : given.nodesWithEdges()) {
            int winner = found.labels()[node];
            if (known[node] != Propagation.NONE || totals[node] == 0) {
                assertThat(winner).isEqualTo(known[node]);
                continue;
            }
            IntToDoubleFunction merit = label -> balanced
                    ? (scores[label][node] / totals[node] - means[label]) / Math.sqrt(means[label])
                            + 0.2 * priors[label]
                    : scores[label][node] / totals[node];
            assertThat(merit.applyAsDouble(winner))
                    .isGreaterThan(IntStream.range(0, labels)
                                    .filter(label -> scores[label][node] > 0.004 * totals[node])
                                    .mapToDouble(merit)
                                    .max()
                                    .orElseThrow()
                            - 0.004 / (balanced ? Math.sqrt(means[winner]) : 1));
            assertThat(found.confidences()[node]).isCloseTo(scores[winner][node] / totals[node], within(0.004));
        }
    }

    static SourceWeights weightsOf(Int2DoubleMap sources) {
        return Asking.sources(sources.keySet().toIntArray(), sources.values().toDoubleArray());
    }

    @Example
    void aSignedGraphStaysSignedOnAnotherThreadAndForManyPasses() {
        Jobs.run(job -> {
            EdgeList edges = new EdgeList(job.arena());
            edges.add(0, 1, -1);
            GraphOperator signed = new SignedOperator(SignedGraph.of(job, 2, List.of(edges), Aggregation.SUM));
            assertThat(List.of(signed.forAnotherThread(), signed.forManyPasses(job)))
                    .extracting(GraphOperator::copies)
                    .containsOnly(2);
        });
    }
}
