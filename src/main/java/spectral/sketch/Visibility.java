package spectral.sketch;

import java.util.List;

/**
 * How far down the levels a pair of nodes can be seen: to the lowest floor of either end, or of a cluster that separates
 * them. The pair's entries from there up are all known, and are a fair sample of its relationships.
 */
record Visibility(int[] nodeFloors, List<ClusterFamily> families) {
    /** The probability that a relationship between the entry's ends, of its class, is seen. */
    double probability(Entry entry) {
        return Math.min(1, Math.scalb(1.0, entry.weightClass() - floor(entry.low(), entry.high())));
    }

    boolean sees(Entry entry) {
        return entry.level() >= floor(entry.low(), entry.high());
    }

    private int floor(int first, int second) {
        int floor = Math.min(nodeFloors[first], nodeFloors[second]);
        for (int i = 0; i < families.size() && floor > Recovery.BOTTOM; i++) {
            ClusterFamily family = families.get(i);
            floor = Math.min(floor, Math.min(family.floorBetween(first, second), family.floorBetween(second, first)));
        }
        return floor;
    }
}
