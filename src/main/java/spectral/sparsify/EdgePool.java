package spectral.sparsify;

import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SignedGraph;
import spectral.memory.DoubleArray;
import spectral.memory.LongArray;
import spectral.memory.LongList;
import spectral.resistance.SamplingScores;

/**
 * A generous independent sample of a graph, from which sparsifiers are drawn without another pass over the
 * graph. An edge's probability only ever falls, and is always set from its own weight, so that sampling a sample is like
 * sampling once (Kelner and Levin). It takes 24 bytes an edge, in the job's arena.
 */
final class EdgePool {
    public static final int BYTES_PER_EDGE = EdgeList.BYTES_PER_EDGE + Long.BYTES;

    // As a share of the noise's radius. Measured on planted communities, where the tour loses at 0.55 and gains at 0.8.
    private static final double LEAST_CLARITY = 0.7;

    private final KeepRule rule;
    private final PriorSample prior;
    // With weights that make the pool equal the graph in expectation.
    private EdgeList edges;
    // The bits of two floats: an edge's score, and its probability of being here.
    private LongArray chances;
    private final double[] degreeFactors;
    private final boolean toured;

    /** Takes a drawn edge, with its weight in the graph and the probability that it had of coming this far. */
    public interface Drawn {
        void keep(int source, int target, double ownWeight, double probability);
    }

    /** The prior sample's edges are not read again. */
    public EdgePool(Job job, PriorSample prior, SamplingScores scoring, double rate, long seed) {
        this.prior = prior;
        rule = KeepRule.at(rate);
        try (Job scratch = job.scope()) {
            Lane[] lanes = new Lane[prior.graph().laneCount()];
            for (int lane = 0; lane < lanes.length; lane++) {
                lanes[lane] =
                        new Lane(new LongList(scratch.arena()), scratch.arena().doubles(0));
            }
            prior.graph().forEachLane(job, (lane, from, to) -> sample(scoring, from, to, seed, lanes[lane]));
            long[] starts = new long[lanes.length + 1];
            for (int lane = 0; lane < lanes.length; lane++) {
                starts[lane + 1] = starts[lane] + lanes[lane].edges.size();
            }
            edges = EdgeList.blank(job, starts[lanes.length]);
            chances = job.longs(edges.size());
            job.forEach(lanes.length, lane -> copyIn(job, lanes[lane], starts[lane]));
        }
        degreeFactors = DegreeMatching.factors(job, edges, prior.degrees(), 0.02);
        toured = followTour(job, seed);
    }

    double rate() {
        return rule.rate();
    }

    /** Draws at a lower rate, evenly over the nodes. */
    public void draw(Job job, KeepRule lower, long seed, Drawn drawn) {
        try (Job scratch = job.scope()) {
            BalancedRounding rounding = new BalancedRounding(
                    scratch, degreeFactors.length, edges, edge -> probabilityInPool(edge, lower), toured, seed);
            for (long edge = 0; edge < edges.size(); edge++) {
                job.tick(edge);
                if (rounding.keeps(edge)) {
                    double probability = Math.min(probability(edge), lower.probability(score(edge)));
                    drawn.keep(
                            edges.source(edge),
                            edges.target(edge),
                            edges.weight(edge) * probability(edge),
                            probability);
                }
            }
        }
    }

    /**
     * Puts the edges in the order of a tour, if that helps, so that rounding leaves each node its share of every community.
     *
     * <p>That keeps the noise of sampling from mixing with a community's own direction. A clear community then stands out of
     * the noise sharply. A faint one would lie hidden in it, whereas mixing lifts it to the top, so it is better off without.
     */
    private boolean followTour(Job job, long seed) {
        if (edges.size() > Integer.MAX_VALUE) {
            return false;
        }
        Tour tour = Tour.of(job, degreeFactors.length, edges, Hashing.derive(seed, "tour"));
        double noise = Math.sqrt(2 * ScoreSampler.POOL_SURPLUS / rule.rate());

        if (!(tour.clarity() > LEAST_CLARITY * noise)) {
            return false;
        }
        try (LongArray order = tour.order(job, edges)) {
            reorder(job, order);
        }
        return true;
    }

    /** One array at a time. A copy is made on all threads, and its reads do not wait for each other. */
    private void reorder(Job job, LongArray order) {
        try (EdgeList old = edges) {
            edges = EdgeList.blank(job, old.size());
            job.forEachRange(old.size(), (from, to) -> {
                for (long at = from; at < to; at++) {
                    int edge = Pairs.second(order.get(at));
                    edges.set(at, old.source(edge), old.target(edge), old.weight(edge));
                }
            });
        }
        try (LongArray old = chances) {
            chances = job.longs(old.length());
            job.forEachRange(old.length(), (from, to) -> {
                for (long at = from; at < to; at++) {
                    chances.set(at, old.get(Pairs.second(order.get(at))));
                }
            });
        }
    }

    private double score(long edge) {
        return Float.intBitsToFloat(Pairs.first(chances.get(edge)));
    }

    private double probability(long edge) {
        return Float.intBitsToFloat(Pairs.second(chances.get(edge)));
    }

    /** The probability with which to draw an edge from the pool, so that it is drawn from the graph with about the rule's.
     * It is raised at nodes that got too few edges into the pool, and lowered at those that got too many.
     */
    private double probabilityInPool(long edge, KeepRule lower) {
        double share = lower.probability(score(edge)) / probability(edge);
        return share < 1 ? share * degreeFactors[edges.source(edge)] * degreeFactors[edges.target(edge)] : 1;
    }

    private record Lane(LongList edges, DoubleArray scores) {}

    private void sample(SamplingScores scoring, int from, int to, long seed, Lane lane) {
        Graph graph = prior.graph();
        double[] rowScores = new double[0];
        for (int source = from; source < to; source++) {
            long start = graph.rowStart(source);
            int count = (int) (graph.rowEnd(source) - start);
            rowScores = rowScores.length < count ? new double[count] : rowScores;
            scoring.scoreRow(graph, source, rowScores);
            for (int i = 0; i < count; i++) {
                double threshold = Hashing.uniform(seed, start + i);
                if (threshold < rule.rate() * rowScores[i]) {
                    double probability = prior.probability(start + i);
                    if (threshold * probability < rule.probability(rowScores[i] * probability)) {
                        lane.scores.growTo(lane.edges.size() + 1);
                        lane.scores.set(lane.edges.size(), rowScores[i] * probability);
                        lane.edges.add(start + i);
                    }
                }
            }
        }
    }

    private void copyIn(Job job, Lane lane, long start) {
        Graph own = prior.own();
        int source = lane.edges.size() == 0 ? 0 : own.source(lane.edges.get(0));
        for (long index = 0; index < lane.edges.size(); index++) {
            job.tick(index);
            long edge = lane.edges.get(index);
            while (own.rowEnd(source) <= edge) {
                source++;
            }
            float score = (float) lane.scores.get(index);
            float probability = (float) Math.min(prior.probability(edge), rule.probability(score));
            int target = own.targets().get(edge);
            long ends = prior.folds() ? SignedGraph.foldCopy(source, target) : Pairs.of(source, target);
            edges.set(
                    start + index,
                    Pairs.first(ends),
                    Pairs.second(ends),
                    own.weights().get(edge) / probability);
            chances.set(start + index, Pairs.of(Float.floatToRawIntBits(score), Float.floatToRawIntBits(probability)));
        }
        lane.edges.close();
        lane.scores.close();
    }
}
