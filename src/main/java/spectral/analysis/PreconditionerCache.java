package spectral.analysis;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.linalg.Preconditioner;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;

/**
 * Keeps one graph's factorization for the calls that follow. A graph is known by a digest of its content, and the
 * factor's memory is freed by whoever lets go of it last. Safe for any thread.
 */
public final class PreconditionerCache {
    private @Nullable Shared current;
    private long generation;

    private static final class Shared {
        final long digest;
        final Arena arena;
        final Preconditioner preconditioner;
        int holders = 1;

        Shared(long digest, Arena arena, Preconditioner preconditioner) {
            this.digest = digest;
            this.arena = arena;
            this.preconditioner = preconditioner;
        }
    }

    /**
     * Runs {@code work} with the graph's factorization, which is made if need be.
     *
     * @param generation from {@link #generation} before the graph was read; a factorization is kept only if the cache
     *     has not been cleared since
     */
    public <T> T use(Job job, MemoryBudget budget, Graph graph, long generation, Function<Preconditioner, T> work) {
        long digest = digestOf(job, graph);
        Shared shared = borrow(digest);
        if (shared == null) {
            shared = factor(new Job(new Arena(budget), job.workers(), job.progress()), graph, digest);
            offer(shared, generation);
        }
        try {
            return work.apply(shared.preconditioner);
        } finally {
            release(shared);
        }
    }

    public synchronized long generation() {
        return generation;
    }

    public synchronized long heldBytes() {
        return current == null ? 0 : current.arena.heldBytes();
    }

    public synchronized void clear() {
        generation++;
        if (current != null) {
            release(current);
            current = null;
        }
    }

    private static Shared factor(Job owner, Graph graph, long digest) {
        try {
            return new Shared(digest, owner.arena(), Preconditioning.ofStandIn(owner, graph, digest));
        } catch (RuntimeException | Error failure) {
            owner.close();
            throw failure;
        }
    }

    private synchronized @Nullable Shared borrow(long digest) {
        if (current == null || current.digest != digest) {
            return null;
        }
        current.holders++;
        return current;
    }

    private synchronized void offer(Shared shared, long readAt) {
        if (current == null && readAt == generation) {
            shared.holders++;
            current = shared;
        }
    }

    private synchronized void release(Shared shared) {
        if (--shared.holders == 0) {
            shared.arena.close();
        }
    }

    private static long digestOf(Job job, Graph graph) {
        long[] digest = {graph.nodeCount()};
        graph.forEachEdge(job, (source, target, weight) -> {
            digest[0] = Hashing.hash(digest[0] + Double.doubleToRawLongBits(weight), Hashing.pair(source, target));
        });
        return digest[0];
    }
}
