package spectral.community;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import spectral.graph.Job;
import spectral.graph.Partitions;
import spectral.graph.SparseSums;

/** Joins each unit that is alone to the community with room that it is most tied to, which may be another lone one. */
record LoneUnits(Level level, int sizeLimit) {
    /** Changes the communities, and numbers them anew. */
    int[] join(Job job, int[] communities) {
        int[] sizes = Partitions.sizes(communities, communities.length);
        if (sizeLimit == Communities.Options.NO_LIMIT || IntStream.of(sizes).noneMatch(size -> size == 1)) {
            return communities;
        }
        // Even parts come first, since a full one can leave the last unit with no room.
        int parts = (communities.length - 1) / sizeLimit + 1;
        for (int room : new int[] {(communities.length - 1) / parts + 1, sizeLimit}) {
            SparseSums ties = new SparseSums(2 * communities.length);
            level.beginPass(job, communities, ties);
            for (int unit = 0; unit < communities.length; unit++) {
                job.tick(unit);
                int home = communities[unit];
                int best = sizes[home] == 1
                        ? mostTied(
                                unit,
                                communities,
                                other -> other != home && sizes[other] > 0 && sizes[other] < room,
                                ties)
                        : home;
                if (best != home) {
                    level.move(unit, home, best);
                    communities[unit] = best;
                    sizes[home]--;
                    sizes[best]++;
                }
            }
        }
        Partitions.renumber(communities);
        return communities;
    }

    /** Its own if there is none. */
    private int mostTied(int unit, int[] communities, IntPredicate hasRoom, SparseSums ties) {
        level.tally(unit, communities, other -> hasRoom.test(other) ? 0 : Double.MAX_VALUE, ties);
        int best = communities[unit];
        double most = 0;
        for (int i = 0; i < ties.size(); i++) {
            if (hasRoom.test(ties.key(i)) && ties.sum(ties.key(i)) > most) {
                best = ties.key(i);
                most = ties.sum(best);
            }
        }
        ties.clear();
        return best;
    }
}
