package spectral.sketch;

import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.BitSet;

/** For each node of a decode, how well the sample still stands for its edges, and which nodes need repairing. */
final class NodeBalances {
    // The same loss of edges in the sample raises its error at the node by an eighth.
    private static final double MOST_DEGREE_LOST = 0.2;
    // Degree matching cannot make up for more.
    private static final double STARVED = 0.5;
    // Below this share of a degree, a difference of sums is rounding noise.
    private static final double NOISE = 1e-6;

    private final double alarmShare;
    // The degree, without edges that came since and are sure to be kept: a heavy one would hide the loss of the rest.
    private final double[] degrees;
    private final double[] degreesWhenRepaired;
    // The graph's degree less the sample's.
    private final double[] shortfalls;
    private final double[] alarms;
    private final BitSet starvedAtFirst = new BitSet();
    private final IntLinkedOpenHashSet due = new IntLinkedOpenHashSet();
    private boolean starved;

    NodeBalances(double[] degrees, double rate) {
        // A little over one standard deviation of a node's count of edges.
        alarmShare = Math.min(0.35, 1 / Math.sqrt(rate));
        this.degrees = degrees.clone();
        degreesWhenRepaired = degrees.clone();
        shortfalls = degrees.clone();
        alarms = new double[degrees.length];
    }

    /** For each edge of the fresh sample, and then {@link #started}. */
    void start(int low, int high, double weight) {
        shortfalls[low] -= weight;
        shortfalls[high] -= weight;
    }

    void started() {
        for (int node = 0; node < degrees.length; node++) {
            shortfalls[node] = Math.abs(shortfalls[node]) > NOISE * degrees[node] ? shortfalls[node] : 0;
            starvedAtFirst.set(node, Math.abs(shortfalls[node]) > 0.8 * STARVED * degrees[node]);
            setAlarm(node);
        }
    }

    void addDegree(int node, double change) {
        degrees[node] += change;
        if (degrees[node] < (1 - MOST_DEGREE_LOST) * degreesWhenRepaired[node]) {
            due.add(node);
        }
    }

    void addShortfall(int node, double change) {
        shortfalls[node] += change;
        if (!(Math.abs(shortfalls[node]) <= alarms[node])) {
            due.add(node);
        }
    }

    int dueCount() {
        return due.size();
    }

    /** It stays due until {@link #repaired}. */
    int nextDue() {
        return due.firstInt();
    }

    /** Takes the node's exact degree, and returns the part that its sampling has to suit. */
    double beginMending(int node, double exactDegree) {
        degrees[node] =
                degrees[node] > NOISE * degreesWhenRepaired[node] ? Math.min(degrees[node], exactDegree) : exactDegree;
        shortfalls[node] = exactDegree > 0 ? shortfalls[node] : 0;
        return degrees[node];
    }

    boolean isBalanced(int node) {
        return Math.abs(shortfalls[node]) <= alarmShare * 2 / 3 * degrees[node];
    }

    void repaired(int node) {
        degreesWhenRepaired[node] = degrees[node];
        starved |= !starvedAtFirst.get(node) && !(Math.abs(shortfalls[node]) <= STARVED * degrees[node]);
        setAlarm(node);
        due.remove(node);
    }

    /** Whether repairing has failed at some node. */
    boolean hasStarved() {
        return starved;
    }

    private void setAlarm(int node) {
        alarms[node] = Math.max(alarmShare * degrees[node], Math.abs(shortfalls[node]) + 0.05 * degrees[node]);
    }
}
