package spectral.ranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Job;
import spectral.live.ChangingGraph;
import spectral.live.Snapshot;
import spectral.memory.MemoryBudget;
import spectral.memory.SharedValue;
import spectral.operator.MembershipMatrix;
import spectral.operator.Memberships;
import spectral.operator.Similarity;
import spectral.testing.DenseAlgebra;
import spectral.testing.Jobs;
import spectral.testing.Subscribed;
import spectral.testing.TwoSided;

/** Against a dense solve, with weights over ten orders of magnitude and several components. */
class RidgeRegressionTest {
    private static final int MEMBERS = 90;

    @Property(tries = 150, seed = "1")
    void everyScoreLiesWithinItsErrorAndNoBetterMemberIsLeftOut(@ForAll long seed) {
        Random random = new Random(seed);
        TwoSided graph = threeComponents(random);
        double regularization = new double[] {0.001, 0.4, 0.4, 50}[random.nextInt(4)];
        double tolerance = random.nextBoolean() ? 0.01 : 1e-5;
        IntPredicate wanted = random.nextBoolean() ? node -> true : node -> node % 3 == 0;
        Ranking ranking =
                new Ranking(random.nextBoolean() ? 3 : 1000, random.nextInt(11) / 10.0, wanted, node -> node, false);
        double shrinkage = new double[] {0, 0.5, 10}[random.nextInt(3)];
        List<double[]> questions = Stream.generate(() -> {
                    double[] sources = new double[graph.nodeCount()];
                    random.ints(1 + random.nextInt(4), 0, MEMBERS)
                            .forEach(node -> sources[node] = 1 + random.nextInt(9));
                    return sources;
                })
                .limit(1 + random.nextInt(20))
                .toList();
        int atOnce = new int[] {1, 4, 8, 16}[random.nextInt(4)];
        boolean paged = random.nextBoolean();
        Jobs.run(job -> withMatrix(job, graph, paged, matrix -> {
            Answers answers = new Answers(
                    job,
                    new RidgeRegression(matrix, regularization, shrinkage, tolerance),
                    ranking,
                    questions.size(),
                    question -> Asking.sources(IntStream.range(0, MEMBERS).toArray(), questions.get(question)),
                    atOnce);
            List<List<Score>> all = new ArrayList<>();
            while (all.size() < questions.size()) {
                all.addAll(answers.from(all.size()));
            }
            for (int question = 0; question < questions.size(); question++) {
                assertMatches(
                        all.get(question),
                        graph.recommendations(questions.get(question), regularization, shrinkage, ranking.penalty()),
                        ranking,
                        tolerance,
                        rounding(graph, questions.get(question), shrinkage / regularization, ranking.penalty())
                                * (1 + 1 / regularization));
            }
        }));
    }

    @Example
    void twoMembersOfOneGroupHaveTheClosedForm() {
        // K has 1/2 everywhere, so the score is 1/(2 + 2λ).
        Jobs.run(job -> withMatrix(
                job,
                new TwoSided(3).add(0, 2, 1).add(1, 2, 1),
                false,
                matrix -> assertThat(Asking.answer(
                                job,
                                new RidgeRegression(matrix, 0.25, 0, 1e-9),
                                Asking.top(5, 0),
                                Asking.sources(new int[] {0}, new double[] {1})))
                        .singleElement()
                        .satisfies(row -> assertThat(row.score()).isCloseTo(0.4, within(1e-9)))));
    }

    private static void assertMatches(
            List<Score> rows, double[] exact, Ranking ranking, double tolerance, double floor) {
        assertThat(rows)
                .hasSizeLessThanOrEqualTo(ranking.topK())
                .isSortedAccordingTo(Comparator.comparingDouble(row -> -row.score()));
        double last =
                rows.size() < ranking.topK() ? 0 : rows.get(ranking.topK() - 1).score();
        for (Score row : rows) {
            assertThat(ranking.wanted().test(row.node())).isTrue();
            assertThat(exact[row.node()]).isPositive().isCloseTo(row.score(), within(row.error()));
            assertThat(row.error())
                    .isLessThanOrEqualTo(Math.max(
                            floor, tolerance * rows.get(rows.size() - 1).score()));
            exact[row.node()] = 0;
        }
        assertThat(IntStream.range(0, MEMBERS)
                        .filter(ranking.wanted())
                        .mapToDouble(node -> exact[node])
                        .max()
                        .orElseThrow())
                .isLessThanOrEqualTo(last * (1 + 2 * tolerance) + floor);
    }

    /** Twelve digits below the largest score that such sources could give any member. */
    private static double rounding(TwoSided graph, double[] sources, double doubt, double penalty) {
        double[] totals = Arrays.copyOf(DenseAlgebra.degrees(graph.asEdges()), MEMBERS);
        double added = doubt * Arrays.stream(totals).sum() / graph.memberships().size();
        double length = Math.sqrt(IntStream.range(0, MEMBERS)
                .mapToDouble(node -> sources[node] * sources[node] / (totals[node] + added))
                .sum());
        return 1e-12
                * length
                * Arrays.stream(totals)
                        .map(total -> Math.sqrt(total + added) / Math.pow(total, penalty))
                        .max()
                        .orElseThrow();
    }

    private static TwoSided threeComponents(Random random) {
        TwoSided graph = new TwoSided(MEMBERS + 60);
        double orders = random.nextBoolean() ? 10 : 0;
        double unit = Math.pow(10, random.nextInt(41) - 20);
        for (int turn = 0; turn < 3 * MEMBERS; turn++) {
            int member = turn % MEMBERS;
            graph.add(
                    member,
                    MEMBERS + member / 30 * 20 + random.nextInt(20),
                    unit * Math.pow(10, -orders * random.nextDouble()));
        }
        return graph;
    }

    private static void withMatrix(Job job, TwoSided graph, boolean paged, Consumer<MembershipMatrix> use) {
        if (!paged) {
            EdgeList list = new EdgeList(job.arena());
            graph.memberships().forEach(edge -> list.add(edge.source(), edge.target(), edge.weight()));
            use.accept(Memberships.of(job, graph.nodeCount(), List.of(list), false, Aggregation.SUM)
                    .matrix(job));
            return;
        }
        ChangingGraph.Kind kind = new ChangingGraph.Kind(Aggregation.SUM, Similarity.COSINE, false);
        try (ChangingGraph held =
                new ChangingGraph(new MemoryBudget(1L << 30, ""), kind, Subscribed.room(() -> false))) {
            graph.memberships()
                    .forEach(edge -> held.change(kind.edgeOf(edge.source(), edge.target()), 0, edge.weight()));
            try (SharedValue<Snapshot> snapshot = held.publish()) {
                use.accept(snapshot.value().memberships());
            }
        }
    }
}
