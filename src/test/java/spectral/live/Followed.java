package spectral.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.Progress;
import spectral.graph.Workers;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;
import spectral.operator.Similarity;
import spectral.testing.DenseJudge;
import spectral.testing.Subscribed;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;
import spectral.testing.TwoSided;

/** A follower and its graph, beside a plain list of the same edges. */
final class Followed implements AutoCloseable {
    final Follower follower;
    final MatchedSample live;
    final Map<Long, Edge> edges = new LinkedHashMap<>();
    // The sparsifier as someone would know it who heard only the differences.
    final Map<Long, Double> heard = new HashMap<>();
    private final Workers workers = new Workers(1);
    private final Job job = new Job(new Arena(new MemoryBudget(1L << 30, "")), workers, Progress.NONE);
    private final String method;
    private final Subscribed subscribed;
    private long nextId;
    private int nodeCount;

    /** With a similarity for a method, the edges are memberships. */
    Followed(String method, SamplingEffort effort, TestGraph graph) {
        subscribed = method.matches("sketch|bundle")
                ? null
                : new Subscribed(job, method.equals("resistance") ? null : Similarity.valueOf(method), effort);
        follower = switch (method) {
            case "sketch" -> Follower.sketch(job, 0.5, 1, effort, () -> {});
            case "bundle" -> Follower.bundle(job, 0.5, 1, effort);
            default -> subscribed.follower;
        };
        this.method = method;
        live = new MatchedSample(job, 0.5);
        graph.edges().forEach(edge -> insert(edge.source(), edge.target(), edge.weight()));
        finish();
    }

    long insert(int source, int target, double weight) {
        nodeCount = Math.max(nodeCount, Math.max(source, target) + 1);
        edges.put(nextId, new Edge(source, target, weight));
        change(nextId, source, target, 0, weight);
        return nextId++;
    }

    void delete(long id) {
        Edge edge = edges.remove(id);
        change(id, edge.source(), edge.target(), edge.weight(), 0);
    }

    void change(long id, int source, int target, double oldWeight, double newWeight) {
        if (subscribed == null) {
            follower.change(id, source, target, oldWeight, newWeight);
        } else {
            subscribed.change(source, target, oldWeight, newWeight);
        }
    }

    List<Long> idsOf(Predicate<Edge> wanted) {
        return edges.keySet().stream().filter(id -> wanted.test(edges.get(id))).toList();
    }

    /** Returns the number of differences. */
    int round(boolean free) {
        if (subscribed != null) {
            subscribed.publish();
        }
        while (!follower.prepare(free)) {
            LockSupport.parkNanos(100_000);
        }
        return report();
    }

    int report() {
        int[] count = {0};
        follower.reportTo(live, (pair, before) -> {
            assertThat(before).isEqualTo(heard.getOrDefault(pair, 0.0));
            heard.put(pair, live.weight(pair));
            heard.remove(pair, 0.0);
            count[0]++;
        });
        return count[0];
    }

    /** Goes on until no decode is wanted or under way. */
    void finish() {
        do {
            round(false);
        } while (follower.isRedrawing());
    }

    double epsilon() {
        TestGraph sparsifier = new TestGraph(nodeCount);
        live.forEachEdge(0, live.numberLimit(), sparsifier::add);
        assertThat(sparsifier.edges())
                .hasSize(heard.size())
                .allMatch(edge -> heard.get(Pairs.of(edge.source(), edge.target())) == edge.weight());
        List<Edge> all = List.copyOf(edges.values());
        return DenseJudge.measure(
                        method.matches("[A-Z]+")
                                ? new TwoSided(nodeCount, all).project(method)
                                : new TestGraph(nodeCount, all),
                        sparsifier)
                .epsilon();
    }

    @Override
    public void close() {
        if (subscribed == null) {
            follower.close();
        } else {
            subscribed.close();
        }
        job.close();
        workers.close();
    }
}
