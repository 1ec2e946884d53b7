package spectral.analysis;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import spectral.api.Internal;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.operator.Reducible;

/**
 * Communities of high modularity, by iterations of {@link Leiden} from the seeds until one gains little. Modularity never falls, and
 * every community is connected; how near the best it comes is only measured. All memory is freed on return.
 *
 * @param loops each node's self-loop, as a true weight, or nothing if there is none. It counts twice in the node's degree
 * @param firstFreeId gives an id above those of seeds that lie outside the graph. It is asked only if a new id is needed
 */
@Internal
public record Communities(Reducible graph, double[] loops, LongSupplier firstFreeId) {
    // The tolerance that Leiden in GDS defaults to.
    private static final double LEAST_GAIN_PER_ROUND = 1e-4;
    // Below this, moves from single nodes are exact and quick on the graph itself, as they are on any stored one.
    private static final int LEAST_EDGES_PER_WORK_TO_SAMPLE = 100;
    // Above this, too few ids are left to go on from.
    private static final long HIGHEST_FOLLOWED_ID = Long.MAX_VALUE - (1L << 40);

    Communities(Reducible graph) {
        this(graph, new double[0], () -> 0);
    }

    /** The start of a run of ids that are none of these, and not negative. */
    public static long firstIdAfter(LongStream ids) {
        return 1 + ids.filter(id -> id >= 0 && id < HIGHEST_FOLLOWED_ID).max().orElse(-1);
    }

    public Refinement find(Job job, Refinement.Seeds seeds, Refinement.Options options) {
        double[] volumes = graph.degrees();
        for (int node = 0; node < loops.length; node++) {
            volumes[node] += 2 * Math.scalb(loops[node], -graph.unitExponent());
        }
        CommunityIds ids = new CommunityIds(seeds);
        int[] communities = ids.start();
        try (Job scratch = job.scope()) {
            Leiden leiden =
                    new Leiden(Level.of(scratch, graph.equivalent(), graph.nodeCount()), volumes, options.gamma());
            double first = leiden.modularity(job, communities);
            double reached = first;
            if (seeds.given().isEmpty() && graph.edgeCount() > LEAST_EDGES_PER_WORK_TO_SAMPLE * graph.workPerPass()) {
                communities = onSparsifier(job.part(0, 0.6), volumes, options);
            }
            int rounds = 0;
            for (double gain = 1; gain > LEAST_GAIN_PER_ROUND && rounds < options.maxRounds(); rounds++) {
                job.progress().report("communities", rounds / (rounds + 2.0));
                long seed = Hashing.hash(options.seed(), rounds);
                leiden.moveNodes(job, communities, seed);
                double before = leiden.modularity(job, communities);
                communities = leiden.moveParts(job, communities, seed);
                double found = leiden.modularity(job, communities);
                // Single nodes have moved for as long as that gained, so only what the parts gained can give them more.
                gain = found - before;
                // Only rounding can make it less.
                reached = Math.max(reached, found);
            }
            long[] named = ids.of(communities, volumes, firstFreeId);
            return new Refinement(
                    named,
                    first,
                    reached,
                    Arrays.stream(communities).max().orElse(-1) + 1,
                    ids.countMoved(communities, named),
                    rounds);
        }
    }

    /** A sparsifier has nearly the graph's cuts, so its communities are a good start, and far quicker to find. */
    private int[] onSparsifier(Job job, double[] volumes, Refinement.Options options) {
        try (Job scratch = job.scope()) {
            Graph sparse = Objects.requireNonNull(graph.approximation(scratch, options.seed()));
            Leiden leiden = new Leiden(Level.of(scratch, sparse, sparse.nodeCount()), volumes, options.gamma());
            int[] communities = IntStream.range(0, volumes.length).toArray();
            long seed = Hashing.derive(options.seed(), "start");
            leiden.moveNodes(job, communities, seed);
            return leiden.moveParts(job, communities, seed);
        }
    }
}
