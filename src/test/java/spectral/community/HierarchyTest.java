package spectral.community;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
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

/** Nested communities, judged by their definitions on glued and rescaled graphs, cliques, stars and co-occurrence. */
class HierarchyTest {
    private record Case(TestGraph plain, Function<Job, WithEquivalent> build, Communities.Options options) {
        static Case of(long seed, boolean lists) {
            Random random = new Random(seed);
            Communities.Options options = new Communities.Options(
                    new double[] {0, 1, 1, 3}[random.nextInt(4)],
                    30,
                    seed,
                    new int[] {1, 3, 10, 25, 9999}[random.nextInt(5)],
                    random.nextInt(3) * 1e-3,
                    lists);
            if (random.nextInt(4) == 0) {
                TwoSided memberships = TwoSided.random(120, 40, 1 + random.nextInt(3), 3, seed);
                return new Case(memberships.project("COUNT"), job -> memberships.build(job, "COUNT"), options);
            }
            return plain(
                    Graphs.chimera(seed)
                            .beside(Graphs.complete(2 + random.nextInt(40)))
                            .beside(Graphs.star(1 + random.nextInt(60))),
                    options);
        }

        static Case plain(TestGraph graph, Communities.Options options) {
            return new Case(graph, job -> new StoredOperator(graph.build(job)), options);
        }

        /** With a random seed and threads of its own, as each call has. */
        Communities find(long[][] seeds, int call) {
            Communities.Options own = new Communities.Options(
                    options.gamma(),
                    options.maxRounds(),
                    options.seed() + call,
                    options.sizeLimit(),
                    options.minGain(),
                    options.keepsLists());
            return Jobs.call(
                    1 + call % 2,
                    job -> new CommunitySearch(job, build.apply(job), new double[0], own)
                            .find(new SeedLists(seeds.length, node -> seeds[node], options.keepsLists()), () -> 0));
        }

        long[][] stored(Communities found) {
            return IntStream.range(0, plain.nodeCount())
                    .mapToObj(node -> options.keepsLists() ? found.idsOf(node) : new long[] {found.idsOf(node)[0]})
                    .toArray(long[][]::new);
        }
    }

    @Property(tries = 120, seed = "1")
    void theyNestUnderTheLimitAndASecondCallChangesNothing(@ForAll long seed, @ForAll boolean lists) {
        Case given = Case.of(seed, lists);
        Communities first = given.find(new long[given.plain.nodeCount()][0], 0);
        assertNested(given, first);
        assertStill(given, first);
    }

    @Property(tries = 120, seed = "2")
    void afterEditsTheChangedIdsAreJustThoseWhoseMembersDiffer(@ForAll long seed, @ForAll boolean lists) {
        Case before = Case.of(seed, lists);
        int nodes = before.plain.nodeCount();
        long[][] seeds = before.stored(before.find(new long[nodes][0], 0));
        Random random = new Random(~seed);
        TestGraph graph = new TestGraph(nodes);
        before.plain
                .edges()
                .forEach(edge -> graph.add(
                        edge.source(), random.nextInt(30) == 0 ? random.nextInt(nodes) : edge.target(), edge.weight()));
        for (int edit = random.nextInt(6); edit > 0; edit--) {
            int node = random.nextInt(nodes);
            long[] other = seeds[random.nextInt(nodes)];
            seeds[node] = other.length == 0 || random.nextBoolean()
                    ? new long[0]
                    : LongStream.concat(
                                    LongStream.of(seeds[node]).limit(lists ? 1 : 0),
                                    LongStream.of(other[other.length - 1]))
                            .distinct()
                            .toArray();
        }
        Case after = Case.plain(graph, before.options);
        Communities found = after.find(seeds, 1);
        Map<Long, Set<Integer>> old = members(seeds);
        long[][] stored = after.stored(found);
        Map<Long, Set<Integer>> now = members(stored);
        // An edit may also have left the right ids in a wrong order.
        IntStream.range(0, nodes)
                .filter(node -> LongOpenHashSet.of(seeds[node]).equals(LongOpenHashSet.of(stored[node])))
                .forEach(node -> IntStream.range(0, seeds[node].length)
                        .filter(at -> seeds[node][at] != found.idsOf(node)[at])
                        .forEach(at -> old.put(seeds[node][at], Set.of())));
        assertThat(LongStream.of(found.changedIds()).boxed())
                .containsExactlyInAnyOrderElementsOf(Stream.concat(old.keySet().stream(), now.keySet().stream())
                        .distinct()
                        .filter(id -> !Objects.equals(old.get(id), now.get(id)))
                        .toList());
        assertNested(after, found);
        assertStill(after, found);
    }

    @Example
    void aSmallGainMovesANodeOnlyIfMinGainAllows() {
        // Node 20 is tied a little more to the second clique, and was put with the first.
        TestGraph graph = Graphs.complete(10)
                .beside(Graphs.complete(10))
                .beside(new TestGraph(1))
                .add(20, 0, 1)
                .add(20, 10, 1.05);
        long[][] seeds = IntStream.range(0, 21)
                .mapToObj(node -> new long[] {node / 10 % 2})
                .toArray(long[][]::new);
        Function<Double, Communities> withGain =
                gain -> Case.plain(graph, new Communities.Options(1, 10, 1, 50, gain, true))
                        .find(seeds, 0);
        assertThat(withGain.apply(1e-3).changedIds()).isEmpty();
        assertThat(withGain.apply(1e-5).idsOf(20)).containsExactly(1);
    }

    @Example
    void poorSingleIdsGiveWayToAFreshHierarchy() {
        Case grid = Case.plain(Graphs.grid(20, 20), new Communities.Options(1, 10, 1, 12, 1e-3, false));
        long[][] alone =
                IntStream.range(0, 400).mapToObj(node -> new long[] {node}).toArray(long[][]::new);
        assertThat(grid.find(alone, 0).communityCount()).isLessThan(80);
    }

    private static void assertStill(Case given, Communities earlier) {
        Communities again = given.find(given.stored(earlier), 3);
        assertThat(given.stored(again)).isDeepEqualTo(given.stored(earlier));
        assertThat(again.changedIds()).isEmpty();
        assertThat(again.nodesMoved()).isZero();
    }

    private static void assertNested(Case given, Communities found) {
        int nodes = given.plain.nodeCount();
        long[][] lists = IntStream.range(0, nodes).mapToObj(found::idsOf).toArray(long[][]::new);
        Map<Long, Set<Integer>> members = members(lists);
        // The same id always has the same parents, so it names one community.
        Map<Long, List<Long>> parents = new HashMap<>();
        for (long[] list : lists) {
            for (int level = 0; level < list.length; level++) {
                List<Long> above = LongStream.of(list).skip(level + 1).boxed().toList();
                assertThat(parents.computeIfAbsent(list[level], id -> above)).isEqualTo(above);
                assertThat(members.get(list[level]).size() <= given.options.sizeLimit())
                        .isEqualTo(level == 0);
            }
        }
        int levels = Stream.of(lists).mapToInt(list -> list.length).max().orElseThrow();
        for (int depth = 1; depth <= levels; depth++) {
            int fromTop = depth;
            long[] ids = Stream.of(lists)
                    .mapToLong(list -> list[Math.max(0, list.length - fromTop)])
                    .toArray();
            CommunityJudge.assertConnected(given.plain, ids);
            if (depth == 1 && given.options.keepsLists()) {
                assertThat(found.levelCount()).isEqualTo(levels);
                assertThat(found.modularity())
                        .isCloseTo(CommunityJudge.modularity(given.plain, ids, given.options.gamma()), within(1e-9));
            }
        }
        assertThat(found.communityCount())
                .isEqualTo(LongStream.of(CommunityJudge.finestIds(found))
                        .distinct()
                        .count());
    }

    private static Map<Long, Set<Integer>> members(long[][] lists) {
        Map<Long, Set<Integer>> members = new HashMap<>();
        IntStream.range(0, lists.length)
                .forEach(node -> LongStream.of(lists[node])
                        .forEach(id -> members.computeIfAbsent(id, any -> new HashSet<>())
                                .add(node)));
        return members;
    }
}
