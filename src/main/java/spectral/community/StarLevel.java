package spectral.community;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SparseSums;
import spectral.linalg.RowMatrix;
import spectral.memory.Arena;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongMap;

/**
 * A level whose edges are implied by stars. Each star lists its communities with their shares of it, and a unit's
 * tallies are sums over its stars' lists. A star with too many communities for that is <em>wide</em>. It lists only its
 * heaviest, as of the pass's start, and the best candidates are then weighed exactly through a hash table.
 */
final class StarLevel implements Level {
    // These only choose which moves are weighed. Each is weighed exactly, so lower ones cost modularity and never
    // truth.
    private static final int LISTED_IF_WIDE = 12;
    // No star is wide if a pass then takes at most so many additions.
    private static final int LONGEST_LIST = 16;
    private static final long MOST_WORK_IF_EXACT = 1 << 27;
    private static final int WEIGHED_EXACTLY = 3;
    // A higher level is listed once that takes no more edges, and no more additions, than so many for each membership.
    private static final int MOST_EDGES_TO_LIST = 2;
    private static final int MOST_WORK_TO_LIST = 200;

    private final Arena arena;
    private final Graph stars;
    private final int units;
    private final RowMatrix groups;
    // A star may hold only part of its group, so these are kept apart from the centres' degrees.
    private final double[] totals;
    // Whether each star lies within one community.
    private final boolean cut;
    private final long[] listStarts;
    private final int[] listSizes;
    private final BitSet wide = new BitSet();
    private final IntArray listed;
    private final DoubleArray listedShares;
    private final IntArray listedUnits;
    // Of the wide stars, by centre and community.
    private LongMap shares;
    private final SparseSums estimates;

    /** The stars' centres come after the units. */
    StarLevel(Job job, Graph stars, int units, double[] totals) {
        this(job, stars, units, totals, false);
    }

    private StarLevel(Job job, Graph stars, int units, double[] totals, boolean cut) {
        this.totals = totals;
        this.cut = cut;
        arena = job.arena();
        this.stars = stars;
        this.units = units;
        groups = RowMatrix.ofLowerEnds(job, stars);
        listStarts = new long[totals.length + 1];
        for (int star = 0; star < totals.length; star++) {
            listStarts[star + 1] =
                    listStarts[star] + groups.columns(units + star).length();
        }
        listSizes = new int[totals.length];
        listed = arena.ints(0);
        listedShares = arena.doubles(0);
        listedUnits = arena.ints(0);
        estimates = new SparseSums(2 * units);
        shares = new LongMap(arena);
    }

    @Override
    public void beginPass(Job job, int[] communities, SparseSums scratch) {
        listed.growTo(stars.edgeCount());
        listedShares.growTo(stars.edgeCount());
        listedUnits.growTo(stars.edgeCount());
        shares.close();
        shares = new LongMap(arena);
        int[] counts = new int[2 * units];
        int longestList = workIfExact(communities) <= MOST_WORK_IF_EXACT ? units : LONGEST_LIST;
        for (int star = 0; star < totals.length; star++) {
            job.tick(star);
            IntArray.Slice members = groups.columns(units + star);
            scratch.addAll(members, groups.values(units + star), communities);
            for (int i = 0; i < members.length(); i++) {
                counts[communities[members.get(i)]]++;
            }
            wide.set(star, scratch.size() > longestList);
            listSizes[star] = wide.get(star) ? scratch.selectBest(LISTED_IF_WIDE, scratch::sum) : scratch.size();
            for (int i = 0; i < scratch.size(); i++) {
                int community = scratch.key(i);
                double share = scratch.sum(community) / totals[star];
                if (i < listSizes[star]) {
                    put(listStarts[star] + i, community, share, counts[community]);
                }
                if (wide.get(star)) {
                    shares.put(Pairs.of(star, community), Double.doubleToRawLongBits(share));
                }
                counts[community] = 0;
            }
            scratch.clear();
        }
    }

    @Override
    public void tally(int unit, int[] communities, IntToDoubleFunction cost, SparseSums weights) {
        IntArray.Slice centres = stars.rowTargets(unit);
        DoubleArray.Slice own = stars.rowWeights(unit);
        int home = communities[unit];
        double itself = 0;
        for (int i = 0; i < centres.length(); i++) {
            int star = centres.get(i) - units;
            long end = listStarts[star] + listSizes[star];
            (wide.get(star) ? estimates : weights)
                    .addAll(listed.slice(listStarts[star], end), listedShares.slice(listStarts[star], end), own.get(i));
            itself += own.get(i) * (own.get(i) / totals[star]);
        }
        if (estimates.size() > 0) {
            addWideStars(unit, home, cost, weights);
        }
        weights.lower(home, itself);
    }

    /** Keeps only the unit's own community and the most promising others. */
    private void addWideStars(int unit, int home, IntToDoubleFunction cost, SparseSums weights) {
        for (int i = 0; i < weights.size(); i++) {
            estimates.add(weights.key(i), weights.sum(weights.key(i)));
        }
        // In its own community, what a unit has in the wide stars about pays for any part, so its cost says nothing.
        int best = estimates.selectBest(
                WEIGHED_EXACTLY,
                other -> other == home
                        ? Double.NEGATIVE_INFINITY
                        : estimates.sum(other) - (cut ? 0 : cost.applyAsDouble(other)));
        int[] chosen = new int[best + 1];
        double[] sums = new double[chosen.length];
        for (int i = 0; i < chosen.length; i++) {
            chosen[i] = i == best ? home : estimates.key(i);
            for (long edge = stars.rowStart(unit); edge < stars.rowEnd(unit); edge++) {
                int star = stars.targets().get(edge) - units;
                sums[i] += wide.get(star) ? stars.weights().get(edge) * share(star, chosen[i]) : 0;
            }
            sums[i] += weights.sum(chosen[i]);
        }
        estimates.clear();
        weights.clear();
        for (int i = 0; i < chosen.length; i++) {
            weights.add(chosen[i], i < best && chosen[i] == home ? 0 : sums[i]);
        }
    }

    @Override
    public void move(int unit, int from, int to) {
        for (long edge = stars.rowStart(unit); edge < stars.rowEnd(unit); edge++) {
            int star = stars.targets().get(edge) - units;
            double share = stars.weights().get(edge) / totals[star];
            change(star, from, -share, -1);
            change(star, to, share, 1);
        }
    }

    @Override
    public boolean listsNeighbours() {
        return false;
    }

    @Override
    public void disturb(int unit, int[] communities, double[] leads) {}

    @Override
    public double between(Job job, int[] communities, SparseSums scratch) {
        double between = 0;
        for (int centre = units; centre < stars.nodeCount(); centre++) {
            job.tick(centre);
            scratch.addAll(groups.columns(centre), groups.values(centre), communities);
            double earlier = 0;
            for (int i = 0; i < scratch.size(); i++) {
                between += earlier / totals[centre - units] * scratch.sum(scratch.key(i));
                earlier += scratch.sum(scratch.key(i));
            }
            scratch.clear();
        }
        return between;
    }

    /** Cuts each star into one for each community. */
    @Override
    public Level within(Job job, int[] communities, IntPredicate wanted) {
        EdgeList edges = new EdgeList(job.arena());
        DoubleArrayList cutTotals = new DoubleArrayList();
        int[] counts = new int[units];
        int[] centres = new int[units];
        for (int centre = units; centre < stars.nodeCount(); centre++) {
            job.tick(centre);
            IntArray.Slice members = groups.columns(centre);
            for (int i = 0; i < members.length(); i++) {
                if (wanted.test(communities[members.get(i)]) && ++counts[communities[members.get(i)]] == 2) {
                    centres[communities[members.get(i)]] = units + cutTotals.size();
                    cutTotals.add(totals[centre - units]);
                }
            }
            for (int i = 0; i < members.length(); i++) {
                if (counts[communities[members.get(i)]] > 1) {
                    edges.add(
                            members.get(i),
                            centres[communities[members.get(i)]],
                            groups.values(centre).get(i));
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
                cutTotals.toDoubleArray(),
                true);
    }

    @Override
    public Components pieces(Job job, int[] communities) {
        Components pieces = new Components(units);
        // For each community, the last star that it was met in, and the unit that was met there.
        int[] lastCentres = new int[units];
        int[] lastUnits = new int[units];
        for (int centre = units; centre < stars.nodeCount(); centre++) {
            job.tick(centre);
            IntArray.Slice members = groups.columns(centre);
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
        return new StarLevel(job, GraphBuilder.inUnit(job, totals.length + count, 0, List.of(edges)), count, totals)
                .listedIfSmall(job, stars.edgeCount());
    }

    @Override
    public Level induced(Job job, int[] members, int[] communities, int[] places) {
        // First each star's size among the members, and then its new centre.
        Int2IntOpenHashMap sizes = new Int2IntOpenHashMap();
        for (int unit : members) {
            job.tick(unit);
            stars.forEachEdge(unit, unit + 1, (own, centre, weight) -> sizes.addTo(centre, 1));
        }
        int[] shared = sizes.keySet()
                .intStream()
                .filter(centre -> sizes.get(centre) > 1)
                .sorted()
                .toArray();
        sizes.clear();
        IntStream.range(0, shared.length).forEach(star -> sizes.put(shared[star], members.length + star));
        EdgeList edges = new EdgeList(job.arena());
        for (int unit : members) {
            stars.forEachEdge(unit, unit + 1, (own, centre, weight) -> {
                if (sizes.containsKey(centre)) {
                    edges.add(places[unit], sizes.get(centre), weight);
                }
            });
        }
        Graph own = GraphBuilder.inUnit(job, members.length + shared.length, 0, List.of(edges));
        return new StarLevel(
                        job,
                        own,
                        members.length,
                        Arrays.stream(shared)
                                .mapToDouble(centre -> totals[centre - units])
                                .toArray())
                .listedIfSmall(job, own.edgeCount());
    }

    /** From the sums before and after each member, so that nothing cancels. */
    @Override
    public double[] degrees() {
        double[] degrees = new double[units];
        for (int centre = units; centre < stars.nodeCount(); centre++) {
            IntArray.Slice members = groups.columns(centre);
            DoubleArray.Slice weights = groups.values(centre);
            double before = 0;
            double after = 0;
            for (int i = 0, j = members.length() - 1; j >= 0; i++, j--) {
                degrees[members.get(i)] += weights.get(i) * before;
                degrees[members.get(j)] += weights.get(j) * after;
                before += weights.get(i) / totals[centre - units];
                after += weights.get(j) / totals[centre - units];
            }
        }
        return degrees;
    }

    private Level listedIfSmall(Job job, long memberships) {
        double pairs = pairCount();
        boolean small = Math.min(pairs, units / 2.0 * units) <= MOST_EDGES_TO_LIST * memberships
                && pairs <= MOST_WORK_TO_LIST * memberships;
        return small ? listed(job) : this;
    }

    private Level listed(Job job) {
        EdgeList edges = new EdgeList(job.arena());
        SparseSums row = new SparseSums(units);
        for (int unit = 0; unit < units; unit++) {
            job.progress().stopIfCancelled();
            for (long edge = stars.rowStart(unit); edge < stars.rowEnd(unit); edge++) {
                int centre = stars.targets().get(edge);
                double share = stars.weights().get(edge) / totals[centre - units];
                IntArray.Slice others = groups.columns(centre);
                DoubleArray.Slice weights = groups.values(centre);
                for (int i = 0; others.get(i) < unit; i++) {
                    row.add(others.get(i), share * weights.get(i));
                }
            }
            for (int i = 0; i < row.size(); i++) {
                edges.add(row.key(i), unit, row.sum(row.key(i)));
            }
            row.clear();
        }
        return new EdgeLevel(job, GraphBuilder.inUnit(job, units, 0, List.of(edges)));
    }

    private double share(int star, int community) {
        return Double.longBitsToDouble(Math.max(0, shares.get(Pairs.of(star, community))));
    }

    private void change(int star, int community, double share, int count) {
        if (wide.get(star)) {
            shares.put(
                    Pairs.of(star, community), Double.doubleToRawLongBits(Math.max(0, share(star, community) + share)));
            return;
        }
        IntArray.Slice list = listed.slice(listStarts[star], listStarts[star] + listSizes[star]);
        int place = 0;
        while (place < list.length() && list.get(place) != community) {
            place++;
        }
        long at = listStarts[star] + place;
        if (place == list.length()) {
            listSizes[star]++;
            put(at, community, share, count);
        } else if (listedUnits.get(at) + count > 0) {
            put(at, community, Math.max(0, listedShares.get(at) + share), listedUnits.get(at) + count);
        } else {
            long last = listStarts[star] + --listSizes[star];
            put(at, listed.get(last), listedShares.get(last), listedUnits.get(last));
        }
    }

    private void put(long at, int community, double share, int count) {
        listed.set(at, community);
        listedShares.set(at, share);
        listedUnits.set(at, count);
    }

    private double workIfExact(int[] communities) {
        BitSet used = new BitSet();
        IntStream.of(communities).forEach(used::set);
        int count = used.cardinality();
        return IntStream.range(0, totals.length)
                .mapToLong(star -> listStarts[star + 1] - listStarts[star])
                .mapToDouble(size -> (double) size * Math.min(size, count))
                .sum();
    }

    private double pairCount() {
        return IntStream.range(0, totals.length)
                .mapToDouble(star -> Math.pow((double) (listStarts[star + 1] - listStarts[star]), 2) / 2)
                .sum();
    }
}
