package spectral.graph;

import java.util.Arrays;

/** Work on a partition, which gives each unit the number of its community. */
public final class Partitions {
    private Partitions() {}

    public static int[] singletons(int units) {
        int[] communities = new int[units];
        Arrays.setAll(communities, unit -> unit);
        return communities;
    }

    /** From numbers below twice the units to ones with no gap, in the order of their first units. Returns how many there are. */
    public static int renumber(int[] communities) {
        int[] numbers = new int[2 * communities.length];
        int count = 0;
        for (int unit = 0; unit < communities.length; unit++) {
            if (numbers[communities[unit]] == 0) {
                numbers[communities[unit]] = ++count;
            }
            communities[unit] = numbers[communities[unit]] - 1;
        }
        return count;
    }

    /** For numbers with no gap. */
    public static int count(int[] communities) {
        return Arrays.stream(communities).max().orElse(-1) + 1;
    }

    public static int[] sizes(int[] communities, int count) {
        int[] sizes = new int[count];
        for (int community : communities) {
            sizes[community]++;
        }
        return sizes;
    }

    public static double[] sums(double[] volumes, int[] communities, int count) {
        double[] sums = new double[count];
        for (int unit = 0; unit < volumes.length; unit++) {
            sums[communities[unit]] += volumes[unit];
        }
        return sums;
    }

    /** Each community's units, in ascending order. */
    public static int[][] members(int[] communities, int count) {
        int[] sizes = sizes(communities, count);
        int[][] members = new int[count][];
        Arrays.setAll(members, community -> new int[sizes[community]]);
        for (int unit = communities.length - 1; unit >= 0; unit--) {
            members[communities[unit]][--sizes[communities[unit]]] = unit;
        }
        return members;
    }
}
