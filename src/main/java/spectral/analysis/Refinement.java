package spectral.analysis;

import java.util.BitSet;
import spectral.community.Communities;
import spectral.community.CommunitySearch;
import spectral.community.SeedLists;
import spectral.cooccurrence.Cooccurrence;
import spectral.cooccurrence.CooccurrenceOperator;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.operator.StoredOperator;
import spectral.operator.WithEquivalent;

/**
 * Communities that the Leiden method found from seeds. Each is connected, and modularity is no lower than the seeds'.
 *
 * @param ids each node's community: one that survives has its seed's id, and a new one has an id that no seed has
 */
public record Refinement(
        long[] ids, double seedModularity, double modularity, long communityCount, long nodesMoved, int rounds) {
    /** A node that is not {@code given} starts alone. */
    public record Seeds(long[] ids, BitSet given) {}

    /** {@code gamma} is the resolution. */
    public record Options(double gamma, int maxRounds, long seed) {}

    public static Refinement of(Job job, Graph graph, Seeds seeds, Options options) {
        return of(job, new StoredOperator(graph), seeds, options);
    }

    public static Refinement of(Job job, Cooccurrence graph, Seeds seeds, Options options) {
        return of(job, new CooccurrenceOperator(graph), seeds, options);
    }

    private static Refinement of(Job job, WithEquivalent graph, Seeds seeds, Options options) {
        try (Job scratch = job.scope()) {
            Communities found = new CommunitySearch(
                            scratch,
                            graph,
                            new double[0],
                            Communities.Options.flat(options.gamma, options.maxRounds, options.seed))
                    .polish(SeedLists.of(seeds.ids, seeds.given), () -> 0);
            return new Refinement(
                    found.finestIds(),
                    found.seedModularity(),
                    found.modularity(),
                    found.communityCount(),
                    found.nodesMoved(),
                    found.rounds());
        }
    }
}
