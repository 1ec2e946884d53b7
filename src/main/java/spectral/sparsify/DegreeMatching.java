package spectral.sparsify;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import spectral.graph.EdgeList;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.DoubleArray;
import spectral.memory.LongArray;

/**
 * Finds a factor xᵤ for each node such that weights w·xᵤ·xᵥ give the nodes wanted degrees, by Sinkhorn's iteration. That
 * removes the diagonal of a sample's error, which is about half of it. The factors are clamped, so a degree that the
 * sample cannot reach is only approached.
 */
public final class DegreeMatching {
    private static final int MOST_ROUNDS = 30;
    private static final int NODES_PER_STRAGGLER = 1000;
    private static final int MOST_LANES = 4;
    private static final int LEAST_EDGES_PER_LANE = 1 << 16;
    private static final int EDGES_PER_SLICE = 1 << 16;
    // Not derived. A node that is further off has too few edges for any weights to stand for it.
    private static final double LARGEST_FACTOR = 2.5;

    private DegreeMatching() {}

    /** Stops once the degrees are within {@code tolerance} of the wanted ones, relatively, at all but a few nodes. */
    public static double[] factors(Job job, EdgeList edges, double[] degrees, double tolerance) {
        double[] factors = new double[degrees.length];
        double[][] sums =
                new double[(int) Math.min(MOST_LANES, 1 + edges.size() / LEAST_EDGES_PER_LANE)][degrees.length];
        Arrays.fill(factors, 1);
        AtomicLong unsettled = new AtomicLong(Long.MAX_VALUE);
        for (int round = 0; round < MOST_ROUNDS && unsettled.get() > degrees.length / NODES_PER_STRAGGLER; round++) {
            job.forEach(
                    sums.length,
                    lane -> sumNeighbours(
                            job,
                            edges,
                            edges.size() * lane / sums.length,
                            edges.size() * (lane + 1) / sums.length,
                            factors,
                            sums[lane]));
            unsettled.set(0);
            job.forEachRange(
                    degrees.length,
                    (from, to) -> unsettled.addAndGet(adjust((int) from, (int) to, degrees, sums, factors, tolerance)));
        }
        return factors;
    }

    /** Returns how many factors moved by more than half the tolerance, and leaves the sums at 0. */
    private static int adjust(int from, int to, double[] degrees, double[][] sums, double[] factors, double tolerance) {
        int moved = 0;
        for (int node = from; node < to; node++) {
            double sum = 0;
            for (double[] lane : sums) {
                sum += lane[node];
                lane[node] = 0;
            }
            if (sum > 0 && degrees[node] > 0) {
                // Three quarters of the way, since the neighbours move too.
                double half = Math.sqrt(degrees[node] / sum / factors[node]);
                double factor = clamp(factors[node] * half * Math.sqrt(half));
                moved += Math.abs(factor - factors[node]) > tolerance / 2 * factor ? 1 : 0;
                factors[node] = factor;
            }
        }
        return moved;
    }

    /** Reweighs the sampled edges so that, together with the certain ones, they give the wanted degrees. */
    public static void match(Job job, EdgeList certain, EdgeList sampled, double[] degrees) {
        double[] factors = factors(job, certain, sampled, degrees);
        for (long edge = 0; edge < sampled.size(); edge++) {
            sampled.setWeight(
                    edge, sampled.weight(edge) * factors[sampled.source(edge)] * factors[sampled.target(edge)]);
        }
    }

    /** The factors that {@link #match} applies. */
    public static double[] factors(Job job, EdgeList certain, EdgeList sampled, double[] degrees) {
        double[] missing = degrees.clone();
        for (long edge = 0; edge < certain.size(); edge++) {
            missing[certain.source(edge)] -= certain.weight(edge);
            missing[certain.target(edge)] -= certain.weight(edge);
        }
        // A remainder this small is rounding noise, and must not scale the weak edges that make it up.
        Arrays.setAll(missing, node -> missing[node] > 1e-6 * degrees[node] ? missing[node] : 0);
        return factors(job, sampled, missing, 4e-3);
    }

    /** The nearest factor that is allowed. */
    public static double clamp(double factor) {
        return Math.max(1 / LARGEST_FACTOR, Math.min(LARGEST_FACTOR, factor));
    }

    private static void sumNeighbours(Job job, EdgeList edges, long from, long to, double[] factors, double[] sums) {
        for (long start = from; start < to; start += EDGES_PER_SLICE) {
            job.progress().stopIfCancelled();
            long end = Math.min(to, start + EDGES_PER_SLICE);
            LongArray.Slice ends = edges.ends(start, end);
            DoubleArray.Slice weights = edges.weights(start, end);
            for (int i = 0; i < ends.length(); i++) {
                int source = Pairs.first(ends.get(i));
                int target = Pairs.second(ends.get(i));
                sums[source] += weights.get(i) * factors[target];
                sums[target] += weights.get(i) * factors[source];
            }
        }
    }
}
