package spectral.analysis;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.ApproximateCholesky;
import spectral.memory.Lender;
import spectral.memory.MemoryBudget;
import spectral.memory.SharedValue;

/**
 * Keeps one graph's factorization for the calls that follow, also after small changes to the graph (see {@link Drift}).
 * A graph is known by a digest of its content. Safe for any thread.
 */
public final class PreconditionerCache {
    private final Lender<Factored> current = new Lender<>();
    private long generation;

    /** {@code suited} is the digest of the last graph that the factor was found to suit. */
    private record Factored(Graph graph, ApproximateCholesky preconditioner, AtomicLong suited) {}

    /**
     * Runs {@code work} with a factorization that suits the graph, which is made if need be.
     *
     * @param generation from {@link #generation} before the graph was read; a factorization is kept only if the cache
     *     has not been cleared since
     */
    public <T> T use(
            Job job, MemoryBudget budget, Graph graph, long generation, Function<ApproximateCholesky, T> work) {
        long digest = digestOf(job, graph);
        try (SharedValue<Factored> kept = current.borrow()) {
            if (kept != null && suits(job, kept.value(), graph, digest)) {
                return work.apply(kept.value().preconditioner);
            }
        }
        keep(null, generation);
        try (SharedValue<Factored> made =
                SharedValue.of(budget, arena -> factor(new Job(arena, job.workers(), job.progress()), graph, digest))) {
            keep(made, generation);
            return work.apply(made.value().preconditioner);
        }
    }

    public synchronized long generation() {
        return generation;
    }

    public long heldBytes() {
        return current.heldBytes();
    }

    public synchronized void clear() {
        keep(null, generation);
        generation++;
    }

    private static boolean suits(Job job, Factored factored, Graph graph, long digest) {
        if (factored.suited.get() != digest
                && !Drift.isSmall(job, factored.graph, factored.preconditioner, graph, digest)) {
            return false;
        }
        factored.suited.set(digest);
        return true;
    }

    private static Factored factor(Job owner, Graph graph, long digest) {
        EdgeList copy = new EdgeList(owner.arena(), graph.edgeCount());
        graph.forEachEdge(owner, copy::add);
        return new Factored(
                GraphBuilder.like(owner, graph, List.of(copy)),
                Preconditioning.ofStandIn(owner, graph, digest),
                new AtomicLong(digest));
    }

    private synchronized void keep(@Nullable SharedValue<Factored> next, long readAt) {
        if (readAt == generation) {
            current.replace(next);
        }
    }

    private static long digestOf(Job job, Graph graph) {
        long[] digest = {graph.nodeCount()};
        graph.forEachEdge(job, (source, target, weight) -> {
            digest[0] = Hashing.hash(digest[0] + Double.doubleToRawLongBits(weight), Pairs.of(source, target));
        });
        return digest[0];
    }
}
