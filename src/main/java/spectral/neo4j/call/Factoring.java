package spectral.neo4j.call;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import spectral.analysis.PreconditionerCache;
import spectral.analysis.Preconditioning;
import spectral.graph.Job;
import spectral.linalg.ApproximateCholesky;

/** Gives a call's solves their factorization. A maintained sparsifier keeps its own between calls. */
public final class Factoring {
    private final Call call;
    private final @Nullable PreconditionerCache cache;
    private final long generation;

    /** Must come before the graph is read. */
    Factoring(Call call, @Nullable PreconditionerCache cache) {
        this.call = call;
        this.cache = cache;
        generation = cache == null ? 0 : cache.generation();
    }

    /** Computes with a factorization that suits so many solves. */
    public <T> T forSolves(long solves, BiFunction<Job, ApproximateCholesky, T> work) {
        return ifKept((job, kept) ->
                work.apply(job, kept == null ? Preconditioning.of(job, call.graph(), solves, call.seed()) : kept));
    }

    /** The same, but the factorization is null unless the graph is a maintained one. */
    public <T> T ifKept(BiFunction<Job, @Nullable ApproximateCholesky, T> work) {
        return call.compute(job -> cache == null
                ? work.apply(job, null)
                : cache.use(
                        job,
                        call.context().plugin().budget(),
                        call.graph(),
                        generation,
                        kept -> work.apply(job, kept)));
    }
}
