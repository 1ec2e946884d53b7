package spectral.community;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spectral.testing.CommunityJudge.modularity;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import spectral.graph.Job;
import spectral.operator.StoredOperator;
import spectral.operator.WithEquivalent;
import spectral.testing.CommunityJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

class RefinementTest {
    private record Seeds(long[] ids, BitSet given) {}

    @Property(tries = 40, seed = "1")
    void modularityIsThePlainOneAndNeverFalls(@ForAll long seed) {
        Random random = new Random(seed);
        double gamma = new double[] {0, 0.5, 1, 3}[random.nextInt(4)];
        TwoSided memberships =
                TwoSided.random(20 + random.nextInt(60), 15, 1 + random.nextInt(3), random.nextInt(6), seed);
        TestGraph graph = random.nextBoolean() ? Graphs.chimera(seed) : null;
        TestGraph plain = graph == null ? memberships.project("NEWMAN") : graph;
        int kinds = 1 + random.nextInt(random.nextBoolean() ? 5 : 1000);
        Seeds seeds = new Seeds(random.longs(plain.nodeCount(), -kinds, 0).toArray(), new BitSet());
        seeds.given().set(0, plain.nodeCount());
        Communities.Options options = Communities.Options.flat(gamma, 10, seed);
        Communities found = Jobs.call(job -> graph == null
                ? polish(job, memberships.build(job, "NEWMAN"), seeds, options)
                : polish(job, new StoredOperator(graph.build(job)), seeds, options));

        assertThat(found.seedModularity()).isCloseTo(modularity(plain, seeds.ids(), gamma), within(1e-9));
        assertThat(found.modularity())
                .isCloseTo(modularity(plain, CommunityJudge.finestIds(found), gamma), within(1e-9))
                .isGreaterThanOrEqualTo(found.seedModularity());
        CommunityJudge.assertConnected(plain, CommunityJudge.finestIds(found));
        assertThat(found.communityCount())
                .isEqualTo(Arrays.stream(CommunityJudge.finestIds(found))
                        .distinct()
                        .count());
        assertThat(found.nodesMoved())
                .isEqualTo(IntStream.range(0, plain.nodeCount())
                        .filter(node -> CommunityJudge.finestIds(found)[node] != seeds.ids()[node])
                        .count());
    }

    @Example
    void straysGoHomeAndHalvesJoinUnderTheLargersId() {
        TestGraph graph = Graphs.cliqueChain(20, 1, 1, 3, 3);
        Seeds seeds = new Seeds(
                IntStream.range(0, 60)
                        .mapToLong(node -> node < 2 ? 7 : node < 20 ? Long.MAX_VALUE : node < 32 ? 7 : 0)
                        .toArray(),
                new BitSet());
        seeds.given().set(0, 40);
        long[] ids = CommunityJudge.finestIds(Jobs.call(
                job -> polish(job, new StoredOperator(graph.build(job)), seeds, Communities.Options.flat(1, 10, 1))));
        assertThat(Arrays.copyOfRange(ids, 0, 20)).containsOnly(Long.MAX_VALUE);
        assertThat(Arrays.copyOfRange(ids, 20, 40)).containsOnly(7);
        assertThat(Arrays.copyOfRange(ids, 40, 60)).containsOnly(8);
    }

    @Example
    void membershipsDoAsWellAsTheirPairsEvenFromSingleNodes() {
        TwoSided memberships = new TwoSided(341);
        Random random = new Random(1);
        for (int i = 0; i < 1200; i++) {
            memberships
                    .add(
                            i / 4,
                            300 + (random.nextInt(8) == 0 ? random.nextInt(40) : i / 4 % 5 * 8 + random.nextInt(8)),
                            1)
                    .add(i / 4, 340, 0.02);
        }
        Seeds none = new Seeds(new long[341], new BitSet());
        Communities.Options options = Communities.Options.flat(1, 10, 1);
        double planted = modularity(
                memberships.project("COUNT"),
                LongStream.range(0, 341).map(node -> node % 5).toArray(),
                1);
        assertThat(planted).isGreaterThan(0.4);
        assertThat(Jobs.call(job -> polish(job, memberships.build(job, "COUNT"), none, options))
                        .modularity())
                .isGreaterThan(0.99 * planted);
    }

    @Property(tries = 20, seed = "1")
    void aCommunityThatLosesItsMiddleFallsInTwo(@ForAll long seed) {
        TestGraph graph = new TestGraph(7)
                .add(0, 1, 3)
                .add(1, 2, 1)
                .add(2, 3, 1)
                .add(3, 4, 3)
                .add(2, 5, 3)
                .add(5, 6, 4);
        Communities found = refined(graph, new long[] {0, 0, 0, 0, 0, 1, 1}, 1, seed);
        assertThat(CommunityJudge.finestIds(found)).containsExactly(0, 0, 1, 2, 2, 1, 1);
        assertThat(found.modularity()).isCloseTo(0.473, within(5e-4));
    }

    @Property(tries = 20, seed = "1")
    void oneSeedIsSplitWhereverThatGains(@ForAll long seed) {
        assertThat(refined(Graphs.complete(3).beside(Graphs.complete(3)), new long[6], 1, seed)
                        .modularity())
                .isCloseTo(0.5, within(1e-12));
        // No single node gains by leaving its clique, and the cliques are tied.
        TestGraph chain = Graphs.cliqueChain(12, 1, seed, 3, 3, 3, 3, 3);
        long[] cliques = LongStream.range(0, 72).map(node -> node / 12).toArray();
        for (double gamma : new double[] {0.5, 1, 4}) {
            assertThat(refined(chain, new long[72], gamma, seed).modularity())
                    .isGreaterThan(modularity(chain, cliques, gamma) - 1e-9);
        }
    }

    private static Communities refined(TestGraph graph, long[] ids, double gamma, long seed) {
        BitSet all = new BitSet();
        all.set(0, ids.length);
        return Jobs.call(job -> polish(
                job,
                new StoredOperator(graph.build(job)),
                new Seeds(ids, all),
                Communities.Options.flat(gamma, 10, seed)));
    }

    private static Communities polish(Job job, WithEquivalent graph, Seeds seeds, Communities.Options options) {
        try (Job scratch = job.scope()) {
            return new CommunitySearch(scratch, graph, new double[0], options)
                    .polish(SeedLists.of(seeds.ids, seeds.given), () -> 0);
        }
    }
}
