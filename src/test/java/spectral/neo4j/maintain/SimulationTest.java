package spectral.neo4j.maintain;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.testing.Queries.map;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.neo4j.logging.NullLog;
import spectral.graph.Aggregation;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Progress;
import spectral.memory.AllocationFailure;
import spectral.neo4j.maintain.Requests.Kind;
import spectral.neo4j.maintain.SimulatedHost.Stored;
import spectral.testing.Jobs;

/**
 * Commits, label changes, scans, audits, rebuilds, drops, idle readers and failed allocations in seeded orders, against a plain twin.
 * {@code -Dspectral.seeds} says how many seeds are run.
 */
class SimulationTest {
    @Test
    void everyOrderEndsWithTheStoredGraphAndEveryByteBack() {
        for (long seed = 0; seed < Long.getLong("spectral.seeds", 400); seed++) {
            try {
                new Run(seed).play();
            } catch (RuntimeException | AssertionError failure) {
                throw new AssertionError("Seed " + seed, failure);
            }
        }
    }

    private record Reader(GraphFeed.Lease lease, Map<List<Long>, Double> seen) {}

    private static final class Run {
        private static final int IDS = 60;

        private final Random random;
        private final SimulatedHost host;
        private final MaintainedGraph graph;
        private final int nodes;
        private final boolean labelled;
        private final List<Reader> readers = new ArrayList<>();
        private final List<CompletableFuture<Boolean>> answers = new ArrayList<>();
        private boolean starved;
        private boolean mayRebuildByItself;
        private int rebuildsAsked;
        // So that a build ends, whatever the queue's limit.
        private int eventsLeft;

        Run(long seed) {
            random = new Random(Hashing.hash(0, seed));
            mayRebuildByItself = random.nextInt(6) == 0;
            host = new SimulatedHost(random, mayRebuildByItself ? 12 : 1 << 20, NullLog.getInstance());
            nodes = 2 + random.nextInt(12);
            labelled = random.nextInt(3) > 0;
            Map<String, Object> keys = map(
                    "relationshipTypes",
                    "G",
                    "nodeLabels",
                    labelled ? "N" : null,
                    "randomSeed",
                    seed,
                    "concurrency",
                    1,
                    "logProgress",
                    false);
            int kind = random.nextInt(40);
            if (kind < 10) {
                keys.putAll(map("method", "bundle", "certify", false));
            } else {
                keys.putAll(kind == 10 ? map("method", "resistance", "certify", false) : map("sparsify", false));
                keys.putAll(map(
                        "cooccurrence",
                        random.nextInt(3) == 0 ? "SOURCE" : null,
                        "aggregation",
                        random.nextBoolean() ? "SUM" : "MAX"));
            }
            graph = host.define(keys);
        }

        void play() {
            IntStream.range(0, random.nextInt(20)).forEach(any -> commit());
            graph.begin(null);
            graph.workers().forEach(Supervisor::establish);
            host.meanwhile = () -> {
                if (eventsLeft > 0 && random.nextInt(4) == 0) {
                    eventsLeft--;
                    userEvent();
                }
            };
            for (int turn = random.nextInt(60); turn > 0; turn--) {
                eventsLeft = random.nextInt(12);
                switch (random.nextInt(12)) {
                    case 0 -> ask(Kind.REBUILD);
                    case 1 -> ask(Kind.AUDIT);
                    case 2 -> assertCurrent();
                    case 3 -> stepShortOfMemory();
                    case 4, 5, 6 -> step();
                    case 7 -> comeAndGo();
                    default -> IntStream.range(0, 3).forEach(any -> userEvent());
                }
            }
            if (random.nextBoolean()) {
                assertCurrent();
            }
            // It is dropped under its readers, and under commits.
            graph.close();
            host.finishAny();
            readers.forEach(this::assertUnchangedAndClose);
            assertThat(answers).allMatch(CompletableFuture::isDone);
            assertThat(List.of(
                            host.budget.heldBytes(),
                            (long) host.unreleased,
                            (long) host.openTransactions,
                            (1L << 30) - host.heap.claim().room()))
                    .containsOnly(0L);
        }

        private void userEvent() {
            switch (random.nextInt(8)) {
                case 0, 1, 2 -> commit();
                case 3 -> beginReading();
                case 4 -> {
                    if (!readers.isEmpty()) {
                        assertUnchangedAndClose(readers.remove(random.nextInt(readers.size())));
                    }
                }
                default -> host.finishAny();
            }
        }

        /** Whole weights keep sums exact. */
        private void commit() {
            SimulatedHost.Commit commit = host.begin();
            for (int left = 1 + random.nextInt(5); left > 0; left--) {
                int kind = random.nextInt(12);
                double weight = kind == 0 ? 0 : kind == 1 ? Double.NaN : 1 + random.nextInt(4);
                if (labelled && random.nextInt(4) == 0) {
                    commit.flipLabel(random.nextInt(nodes));
                } else {
                    Stored next = new Stored(random.nextInt(nodes), random.nextInt(nodes), weight);
                    long id = random.nextInt(IDS);
                    Stored ends = host.relationships.getOrDefault(id, next);
                    // As for the store, a self-loop that is not held weighs 0.
                    boolean skipped =
                            ends.source() == ends.target() && !graph.config().holdsGraph();
                    commit.set(id, kind > 8 ? null : new Stored(ends.source(), ends.target(), skipped ? 0 : weight));
                }
            }
        }

        /** So many nodes that the graph is numbered afresh once they have gone. */
        private void comeAndGo() {
            if (random.nextInt(100) == 0) {
                // New numbers make the sparsifier of a held graph start again.
                mayRebuildByItself |= graph.workers().size() > 1;
                for (boolean come : new boolean[] {true, false}) {
                    SimulatedHost.Commit commit = host.begin();
                    LongStream.range(1000, 1600)
                            .forEach(id -> commit.set(id, come ? new Stored(2 * id, 2 * id + 1, 1) : null));
                    assertCurrent();
                }
                assertThat(
                                graph.config().holdsGraph()
                                        ? graph.feed().latest().nodes.count()
                                        : 0)
                        .isLessThanOrEqualTo(nodes);
            }
        }

        private void ask(Kind kind) {
            rebuildsAsked += kind == Kind.REBUILD ? 1 : 0;
            answers.add(
                    graph.workers().get(random.nextInt(graph.workers().size())).ask(kind));
        }

        /** Half of the time a call is waiting, which makes a long scan publish as it goes. */
        private void step() {
            Supervisor first = graph.workers().get(0);
            if (graph.config().holdsGraph() && graph.feed().latest() != null && random.nextBoolean()) {
                graph.feed().await(Long.MAX_VALUE, () -> {
                    first.step(false);
                    return true;
                });
            } else {
                first.step(false);
            }
            if (graph.workers().size() > 1 && graph.feed().latest() != null) {
                graph.workers().get(1).step(false);
            }
            if (!starved) {
                assertThat(graph.workers()).extracting(Supervisor::failure).containsOnlyNulls();
                assertThat(answers).noneMatch(CompletableFuture::isCompletedExceptionally);
            }
            assertThat(answers)
                    .noneMatch(answer -> answer.isDone() && !answer.isCompletedExceptionally() && !answer.join());
        }

        private void stepShortOfMemory() {
            if (random.nextInt(3) == 0) {
                try (AllocationFailure failure = new AllocationFailure(
                        host.budget, Pattern.quote(Thread.currentThread().getName()), 1 + random.nextInt(25))) {
                    boolean before = starved;
                    starved = true;
                    step();
                    starved = before || failure.hasHappened();
                    mayRebuildByItself |= starved;
                }
            }
        }

        private void assertCurrent() {
            eventsLeft = 0;
            host.awaitCommitsUnderWay(Progress.NONE);
            for (Supervisor worker : graph.workers()) {
                for (Kind kind : List.of(Kind.CURRENT, Kind.AUDIT)) {
                    CompletableFuture<Boolean> answer = CompletableFuture.failedFuture(new IllegalStateException());
                    for (long end = System.nanoTime() + 20_000_000_000L;
                            !answer.isDone() || answer.isCompletedExceptionally();
                            step()) {
                        assertThat(System.nanoTime())
                                .as("still waiting for %s", worker.failure())
                                .isLessThan(end);
                        if (worker.state().get() == WorkerState.State.FAILED) {
                            worker.ask(Kind.REBUILD);
                        }
                        answer = answer.isDone() ? worker.ask(kind) : answer;
                    }
                    assertThat(answer.join()).isTrue();
                }
            }
            answers.removeIf(CompletableFuture::isCompletedExceptionally);
            starved = false;
            List<Stored> members = host.relationships.values().stream()
                    .filter(stored ->
                            !host.unlabelled.contains(stored.source()) && !host.unlabelled.contains(stored.target()))
                    .toList();
            StatusRow row = graph.row(null);
            assertThat(List.of(row.state(), row.relationshipCount(), row.skippedCount()))
                    .containsExactly(
                            "CURRENT",
                            (long) members.size(),
                            members.stream()
                                    .filter(stored -> !Changes.counts(stored.weight())
                                            || graph.input().isLoop(stored.source(), stored.target()))
                                    .count());
            assertThat(host.openTransactions).isZero();
            assertThat(row.rebuilds()).isLessThanOrEqualTo(mayRebuildByItself ? Long.MAX_VALUE : rebuildsAsked);
            if (graph.config().holdsGraph()) {
                Map<List<Long>, Double> twin = new HashMap<>();
                members.stream()
                        .filter(stored -> Changes.counts(stored.weight()))
                        .forEach(stored -> twin.merge(
                                key(stored.source(), stored.target()),
                                stored.weight(),
                                graph.input().aggregation() == Aggregation.SUM ? Double::sum : Math::max));
                try (GraphFeed.Lease lease = graph.feed().tryBorrow()) {
                    assertThat(edgesOf(lease)).isEqualTo(twin);
                }
            }
        }

        private void beginReading() {
            GraphFeed.Lease lease = graph.feed().tryBorrow();
            if (lease != null) {
                readers.add(new Reader(lease, edgesOf(lease)));
                lease.rest();
            }
        }

        private void assertUnchangedAndClose(Reader reader) {
            if (reader.lease.resume()) {
                assertThat(edgesOf(reader.lease)).isEqualTo(reader.seen);
            }
            reader.lease.close();
            reader.lease.close();
        }

        private Map<List<Long>, Double> edgesOf(GraphFeed.Lease lease) {
            Map<List<Long>, Double> edges = new HashMap<>();
            Graph.Edges add = (first, second, weight) -> assertThat(
                            edges.put(key(lease.nodes.id(first), lease.nodes.id(second)), weight))
                    .isNull();
            Jobs.run(job -> {
                lease.snapshot().forEachEdge(job, add);
                lease.snapshot().forEachLoop(job, add);
            });
            return edges;
        }

        private List<Long> key(long source, long target) {
            return graph.input().cooccurrence() == null && source > target
                    ? List.of(target, source)
                    : List.of(source, target);
        }
    }
}
