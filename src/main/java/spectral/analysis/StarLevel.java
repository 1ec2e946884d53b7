package spectral.analysis;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.Arena;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongMap;
import spectral.operator.LowerRows;

/**
 * A level whose edges are implied by stars, and found from each community's weight in each group. A unit may meet nearly every community
 * in a large group. So it looks at its groups' heaviest ones, as of the pass's start, and weighs the best of them exactly.
 */
final class StarLevel implements Level {
    // These only choose which moves are weighed. Each is weighed exactly, so lower ones cost modularity and never
    // truth.
    private static final int LISTED_PER_GROUP = 12;
    private static final int WEIGHED_EXACTLY = 3;
    // A higher level is listed once that takes no more edges, and no more additions, than so many for each membership.
    private static final int MOST_EDGES_TO_LIST = 2;
    private static final int MOST_WORK_TO_LIST = 200;

    private final Arena arena;
    private final Graph stars;
    private final int units;
    private final LowerRows groups;
    // A star may hold only part of its group, so these are kept apart from the centres' degrees.
    private final double[] totals;
    // The heaviest communities of each group, with their shares of it.
    private final long[] listStarts;
    private final IntArray listed;
    private final DoubleArray listedShares;
    // By group and community.
    private LongMap shares;

    /** The stars' centres come after the units. */
    StarLevel(Job job, Graph stars, int units, double[] totals) {
        this.totals = totals;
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
                double share = scratch.sum(scratch.community(i)) / totals[centre - units];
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
                double itself = community == communities[unit] ? own.get(i) / totals[centres.get(i) - units] : 0;
                weights.add(community, own.get(i) * Math.max(0, share(centres.get(i), community) - itself));
            }
        }
    }

    @Override
    public void move(int unit, int from, int to) {
        for (long edge = stars.rowStart(unit); edge < stars.rowEnd(unit); edge++) {
            int centre = stars.targets().get(edge);
            addShare(centre, from, -stars.weights().get(edge) / totals[centre - units]);
            addShare(centre, to, stars.weights().get(edge) / totals[centre - units]);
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
                between += earlier / totals[centre - units] * scratch.sum(scratch.community(i));
                earlier += scratch.sum(scratch.community(i));
            }
            scratch.clear();
        }
        return between;
    }

    /** Cuts each star into one for each community. */
    @Override
    public Level within(Job job, int[] communities) {
        EdgeList edges = new EdgeList(job.arena());
        DoubleArrayList cutTotals = new DoubleArrayList();
        int[] counts = new int[units];
        int[] centres = new int[units];
        for (int centre = units; centre < stars.nodeCount(); centre++) {
            job.tick(centre);
            IntArray.Slice members = groups.sources(centre);
            for (int i = 0; i < members.length(); i++) {
                if (++counts[communities[members.get(i)]] == 2) {
                    centres[communities[members.get(i)]] = units + cutTotals.size();
                    cutTotals.add(totals[centre - units]);
                }
            }
            for (int i = 0; i < members.length(); i++) {
                if (counts[communities[members.get(i)]] > 1) {
                    edges.add(
                            members.get(i),
                            centres[communities[members.get(i)]],
                            groups.weights(centre).get(i));
                }
            }
            for (int i = 0; i < members.length(); i++) {
                counts[communities[members.get(i)]] = 0;
            }
        }
        return new StarLevel(
                job,
                GraphBuilder.inUnit(job, units + cutTotals.size(), 0, List.of(edges)),
                units,
                cutTotals.toDoubleArray());
    }

    @Override
    public Components pieces(Job job, int[] communities) {
        Components pieces = new Components(units);
        // For each community, the last star that it was met in, and the unit that was met there.
        int[] lastCentres = new int[units];
        int[] lastUnits = new int[units];
        for (int centre = units; centre < stars.nodeCount(); centre++) {
            job.tick(centre);
            IntArray.Slice members = groups.sources(centre);
            for (int i = 0; i < members.length(); i++) {
                int community = communities[members.get(i)];
                if (lastCentres[community] == centre) {
                    pieces.join(lastUnits[community], members.get(i));
                }
                lastCentres[community] = centre;
                lastUnits[community] = members.get(i);
            }
        }
        return pieces;
    }

    @Override
    public Level merged(Job job, int[] larger, int count) {
        EdgeList edges = new EdgeList(job.arena(), stars.edgeCount());
        stars.forEachEdge(job, (unit, centre, weight) -> edges.add(larger[unit], centre - units + count, weight));
        StarLevel merged =
                new StarLevel(job, GraphBuilder.inUnit(job, totals.length + count, 0, List.of(edges)), count, totals);
        double pairs = IntStream.range(count, count + totals.length)
                .mapToDouble(centre -> Math.pow(merged.groups.sources(centre).length(), 2) / 2)
                .sum();
        boolean small = Math.min(pairs, count / 2.0 * count) <= MOST_EDGES_TO_LIST * stars.edgeCount()
                && pairs <= MOST_WORK_TO_LIST * stars.edgeCount();
        return small ? merged.listed(job) : merged;
    }

    private Level listed(Job job) {
        EdgeList edges = new EdgeList(job.arena());
        Tallies row = new Tallies(units);
        for (int unit = 0; unit < units; unit++) {
            job.progress().stopIfCancelled();
            for (long edge = stars.rowStart(unit); edge < stars.rowEnd(unit); edge++) {
                int centre = stars.targets().get(edge);
                double share = stars.weights().get(edge) / totals[centre - units];
                IntArray.Slice others = groups.sources(centre);
                DoubleArray.Slice weights = groups.weights(centre);
                for (int i = 0; others.get(i) < unit; i++) {
                    row.add(others.get(i), share * weights.get(i));
                }
            }
            for (int i = 0; i < row.size(); i++) {
                edges.add(row.community(i), unit, row.sum(row.community(i)));
            }
            row.clear();
        }
        return new EdgeLevel(job, GraphBuilder.inUnit(job, units, 0, List.of(edges)));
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
