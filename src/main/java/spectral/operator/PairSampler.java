package spectral.operator;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.resistance.SamplingScores;

/**
 * Draws pairs of a co-occurrence graph by resistance, without listing them.
 *
 * <p>The resistance of two members is about the sum of a part for each: 1/d, and twice what the stars' embedding puts
 * between it and the group. So each membership draws partners in proportion to their weights, a Poisson number of times. A
 * pair that is expected λ times, over all of its groups, is then in the pool with a probability of exactly 1 − e^−λ. It takes 16
 * bytes a membership, in the job's arena.
 */
final class PairSampler implements Sampleable.Pools {
    // No leverage is above 1, and scores count a cut four times.
    private static final double HIGHEST_SCORE = 4;

    private final Cooccurrence graph;
    private final Graph stars;
    private final Groups groups;
    // For each edge of the stars, its member's part of the resistance to others in that group.
    private final DoubleArray resistances;
    // For each place in a group, the followers' weight up to there.
    private final DoubleArray runningTotals;

    PairSampler(Job job, Cooccurrence graph, long seed) {
        this.graph = graph;
        stars = graph.equivalent();
        groups = graph.groups();
        resistances = job.arena().doubles(stars.edgeCount());
        runningTotals = job.arena().doubles(stars.edgeCount());
        SamplingScores scores = SamplingScores.of(job, stars, SpanningForest.of(job, stars), seed);
        double[] degrees = graph.degrees();
        stars.forEachLane(job, (lane, from, to) -> {
            for (int member = from; member < to; member++) {
                for (long edge = stars.rowStart(member); edge < stars.rowEnd(member); edge++) {
                    double resistance = 1 / degrees[member]
                            + 2 * scores.beyondDegrees(member, stars.targets().get(edge));
                    resistances.set(edge, Math.min(resistance, HIGHEST_SCORE / degreeFrom(member, edge)));
                }
            }
        });
        for (int group = 0; group < groups.count(); group++) {
            DoubleArray.Slice weights = groups.weights(group);
            for (int i = 1; i < weights.length(); i++) {
                runningTotals.set(
                        groups.start(group) + i, runningTotals.get(groups.start(group) + i - 1) + weights.get(i));
            }
        }
    }

    @Override
    public Sampleable.Pool draw(Job job, double rate, long seed) {
        // Each member draws at least so many.
        job.arena()
                .requireRoomFor(GraphBuilder.PEAK_BYTES_PER_EDGE
                        * rate
                        * Arrays.stream(graph.degrees())
                                .filter(degree -> degree > 0)
                                .count());
        List<EdgeList> lanes = Stream.generate(() -> new EdgeList(job.arena()))
                .limit(stars.laneCount())
                .toList();
        stars.forEachLane(job, (lane, from, to) -> {
            for (int member = from; member < to; member++) {
                drawPartners(job, member, rate, seed, lanes.get(lane));
            }
        });
        Components components = new Components(graph.nodeCount());
        for (EdgeList lane : lanes) {
            for (long edge = 0; edge < lane.size() && components.count() > 1; edge++) {
                job.tick(edge);
                components.join(lane.source(edge), lane.target(edge));
            }
        }
        graph.forEachLink(components, (leader, member) -> lanes.get(0).add(leader, member, 1));
        Graph pairs = GraphBuilder.inUnit(job, graph.nodeCount(), graph.unitExponent(), lanes);

        DoubleArray own = pairs.weights();
        DoubleArray estimates = job.arena().doubles(pairs.edgeCount());
        pairs.forEachLane(job, (lane, from, to) -> {
            double[] sums = new double[2];
            for (int member = from; member < to; member++) {
                for (long edge = pairs.rowStart(member); edge < pairs.rowEnd(member); edge++) {
                    job.tick(edge);
                    sumSharedGroups(member, pairs.targets().get(edge), sums);
                    own.set(edge, sums[0]);
                    estimates.set(edge, sums[0] / Math.max(Double.MIN_NORMAL, -Math.expm1(-rate * sums[1])));
                }
            }
        });
        return new Sampleable.Pool(pairs.withWeights(job, estimates), pairs.withWeights(job, own));
    }

    /** What one membership adds to its member's degree. */
    private double degreeFrom(int member, long edge) {
        int group = stars.targets().get(edge) - graph.nodeCount();
        double weight = stars.weights().get(edge);
        return weight * (groups.others(group, member, weight) / groups.total(group));
    }

    /** The arrivals of one Poisson process, along which the member's groups lie end to end. */
    private void drawPartners(Job job, int member, double rate, long seed, EdgeList pairs) {
        SplittableRandom random = new SplittableRandom(Hashing.hash(seed, member));
        double untilNext = random.nextExponential();
        for (long edge = stars.rowStart(member); edge < stars.rowEnd(member); edge++) {
            untilNext -= rate * degreeFrom(member, edge) * resistances.get(edge);
            for (; untilNext < 0; untilNext += random.nextExponential()) {
                job.tick(pairs.size());
                pairs.add(member, partner(member, stars.targets().get(edge) - graph.nodeCount(), random), 1);
            }
        }
    }

    /** A follower holds at most half of the weight, so it seldom draws itself. */
    private int partner(int member, int group, SplittableRandom random) {
        IntArray.Slice members = groups.members(group);
        DoubleArray.Slice totals = runningTotals.slice(groups.start(group), groups.start(group) + members.length());
        double followers = totals.get(totals.length() - 1);
        while (true) {
            double point = random.nextDouble() * (member == members.get(0) ? followers : groups.total(group));
            int partner = members.get(point >= followers ? 0 : placeOf(point, totals));
            if (partner != member) {
                return partner;
            }
        }
    }

    /** The first place whose total is above the point. Where weights are equal, the first guess is right. */
    private static int placeOf(double point, DoubleArray.Slice totals) {
        int low = 1;
        int high = totals.length() - 1;
        int guess = Math.min(high, 1 + (int) (point / totals.get(high) * high));
        if (totals.get(guess - 1) <= point && point < totals.get(guess)) {
            return guess;
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (totals.get(middle) > point) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** Writes the pair's weight, and how often it is expected at a rate of 1. */
    private void sumSharedGroups(int first, int second, double[] sums) {
        Arrays.fill(sums, 0);
        graph.forEachSharedGroup(first, second, (group, ours, theirs) -> {
            double weight = stars.weights().get(ours)
                    / groups.total(group)
                    * stars.weights().get(theirs);
            sums[0] += weight;
            sums[1] += weight * (resistances.get(ours) + resistances.get(theirs));
        });
    }
}
