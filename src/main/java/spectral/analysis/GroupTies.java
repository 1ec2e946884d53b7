package spectral.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.Arena;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongMap;

/**
 * The ties of a co-occurrence graph, from each community's weight in each group. A unit may meet nearly every community
 * in a large group. So it looks at its groups' heaviest ones, as of the pass's start, and weighs the best of them exactly.
 */
final class GroupTies implements Ties {
    // These only choose which moves are weighed. Each is weighed exactly, so lower ones cost modularity and never
    // truth.
    private static final int LISTED_PER_GROUP = 12;
    private static final int WEIGHED_EXACTLY = 3;

    private final Arena arena;
    private final Graph stars;
    private final int units;
    private final LowerRows groups;
    // The heaviest communities of each group, with their shares of it.
    private final long[] listStarts;
    private final IntArray listed;
    private final DoubleArray listedShares;
    // By group and community.
    private LongMap shares;

    /** The stars' centres come after the units. */
    GroupTies(Job job, Graph stars, int units) {
        arena = job.arena();
        this.stars = stars;
        this.units = units;
        groups = new LowerRows(job, stars);
        listStarts = new long[stars.nodeCount() - units + 1];
        listed = arena.ints(0);
        listedShares = arena.doubles(0);
        shares = new LongMap(arena);
    }

    @Override
    public void beginPass(Job job, int[] communities, Tallies scratch) {
        shares.close();
        shares = new LongMap(arena);
        long end = 0;
        for (int centre = units; centre < stars.nodeCount(); centre++) {
            job.tick(centre);
            scratch.addAll(groups.sources(centre), groups.weights(centre), communities);
            int best = scratch.selectBest(LISTED_PER_GROUP, scratch::sum);
            listed.growTo(end + best);
            listedShares.growTo(end + best);
            for (int i = 0; i < scratch.size(); i++) {
                double share = scratch.sum(scratch.community(i)) / stars.degree(centre);
                addShare(centre, scratch.community(i), share);
                if (i < best) {
                    listed.set(end, scratch.community(i));
                    listedShares.set(end++, share);
                }
            }
            listStarts[centre - units + 1] = end;
            scratch.clear();
        }
    }

    @Override
    public void tally(int unit, int[] communities, IntToDoubleFunction cost, Tallies weights) {
        IntArray.Slice centres = stars.rowTargets(unit);
        DoubleArray.Slice own = stars.rowWeights(unit);
        for (int i = 0; i < centres.length(); i++) {
            for (long at = listStarts[centres.get(i) - units]; at < listStarts[centres.get(i) - units + 1]; at++) {
                if (listed.get(at) != communities[unit]) {
                    weights.add(listed.get(at), own.get(i) * listedShares.get(at));
                }
            }
        }
        int[] chosen = new int
                [1 + weights.selectBest(WEIGHED_EXACTLY, other -> weights.sum(other) - cost.applyAsDouble(other))];
        Arrays.setAll(chosen, i -> i == 0 ? communities[unit] : weights.community(i - 1));
        weights.clear();
        for (int community : chosen) {
            for (int i = 0; i < centres.length(); i++) {
                double itself = community == communities[unit] ? own.get(i) / stars.degree(centres.get(i)) : 0;
                weights.add(community, own.get(i) * Math.max(0, share(centres.get(i), community) - itself));
            }
        }
    }

    @Override
    public void move(int unit, int from, int to) {
        for (long edge = stars.rowStart(unit); edge < stars.rowEnd(unit); edge++) {
            int centre = stars.targets().get(edge);
            addShare(centre, from, -stars.weights().get(edge) / stars.degree(centre));
            addShare(centre, to, stars.weights().get(edge) / stars.degree(centre));
        }
    }

    @Override
    public double between(Job job, int[] communities, Tallies scratch) {
        double between = 0;
        for (int centre = units; centre < stars.nodeCount(); centre++) {
            job.tick(centre);
            scratch.addAll(groups.sources(centre), groups.weights(centre), communities);
            double earlier = 0;
            for (int i = 0; i < scratch.size(); i++) {
                between += earlier / stars.degree(centre) * scratch.sum(scratch.community(i));
                earlier += scratch.sum(scratch.community(i));
            }
            scratch.clear();
        }
        return between;
    }

    @Override
    public Ties merged(Job job, int[] larger, int count) {
        EdgeList edges = new EdgeList(job.arena(), stars.edgeCount());
        stars.forEachEdge(job, (unit, centre, weight) -> edges.add(larger[unit], centre - units + count, weight));
        return new GroupTies(
                job, GraphBuilder.inUnit(job, stars.nodeCount() - units + count, 0, List.of(edges)), count);
    }

    private double share(int centre, int community) {
        return Double.longBitsToDouble(Math.max(0, shares.get(Hashing.pair(centre, community))));
    }

    private void addShare(int centre, int community, double change) {
        shares.put(
                Hashing.pair(centre, community),
                Double.doubleToRawLongBits(Math.max(0, share(centre, community) + change)));
    }
}
