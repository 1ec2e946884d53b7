package spectral.analysis;

import java.util.Arrays;
import java.util.BitSet;

/** Turns seeds' ids into numbers below the count of nodes, and numbers back into ids. */
final class CommunityIds {
    private final Refinement.Seeds seeds;
    private final long[] given;

    CommunityIds(Refinement.Seeds seeds) {
        this.seeds = seeds;
        given = seeds.given().stream()
                .mapToLong(node -> seeds.ids()[node])
                .sorted()
                .distinct()
                .toArray();
    }

    int[] start() {
        int[] communities = new int[seeds.ids().length];
        int next = given.length;
        for (int node = 0; node < communities.length; node++) {
            communities[node] = seeds.given().get(node) ? Arrays.binarySearch(given, seeds.ids()[node]) : next++;
        }
        return communities;
    }

    boolean isSeeded(int community) {
        return community < given.length;
    }

    /** New ids go on from the highest seed. */
    long[] of(int[] communities) {
        long[] fresh = new long[2 * communities.length];
        BitSet named = new BitSet();
        long[] ids = new long[communities.length];
        long last = given.length == 0 ? -1 : given[given.length - 1];
        for (int node = 0; node < ids.length; node++) {
            int community = communities[node];
            if (!isSeeded(community) && !named.get(community)) {
                do {
                    last = Math.max(0, last + 1);
                } while (Arrays.binarySearch(given, last) >= 0);
                fresh[community] = last;
                named.set(community);
            }
            ids[node] = isSeeded(community) ? given[community] : fresh[community];
        }
        return ids;
    }
}
