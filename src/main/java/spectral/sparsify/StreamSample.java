package spectral.sparsify;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SpanningForest;
import spectral.resistance.SamplingScores;

/**
 * A sample of all edges so far, in memory that is set by the nodes (Kelner and Levin). Edges are appended as they come,
 * in any order and with repeats and new nodes. When there are too many, each one's probability is lowered to what its
 * resistance in the sample warrants. Arrivals only lower resistances, so no earlier choice turns out too bold, and errors
 * do not compound. Degrees are counted exactly.
 *
 * <p>It holds two to three and a half times the edges of the sparsifier that it is meant for, at a peak of about 60 bytes
 * each, in a scope of the job's arena. For one thread at a time.
 */
public final class StreamSample implements AutoCloseable {
    /** How many times the final rate a round keeps. */
    static final double SURPLUS = 2;
    /** How many times that may gather before the next round. */
    static final double GROWTH = 1.75;

    private static final int LEAST_ARRIVALS_PER_ROUND = 1024;

    private final Job job;
    private final Goal goal;
    private final long seed;
    // The same edges twice. From "firstArrival" on, both hold true weights, which are not in "degrees" yet.
    private EdgeList own;
    private EdgeList inflated;
    private long firstArrival;
    private double[] degrees = new double[0];
    private int nodeCount;
    private int unitExponent;
    private int lowestExponent = Double.MAX_EXPONENT;
    private int highestExponent = Double.MIN_EXPONENT - 1;
    private long edgesSeen;
    private int rounds;
    private double keptRate = Double.POSITIVE_INFINITY;

    public StreamSample(Job job, Goal goal, long seed) {
        this.job = job.scope();
        this.goal = goal;
        this.seed = seed;
        own = new EdgeList(this.job.arena());
        inflated = new EdgeList(this.job.arena());
    }

    /** The ends differ, and the weight is positive and finite. */
    public void add(int source, int target, double weight) {
        job.tick(edgesSeen++);
        nodeCount = Math.max(nodeCount, Math.max(source, target) + 1);
        lowestExponent = Math.min(lowestExponent, Math.getExponent(weight));
        highestExponent = Math.max(highestExponent, Math.getExponent(weight));
        own.add(source, target, weight);
        inflated.add(source, target, weight);
        if (own.size() > firstArrival + firstArrival / 4 + LEAST_ARRIVALS_PER_ROUND && isFull()) {
            makeRoom();
        }
    }

    /** For {@link #merge}, in the same release: 24 bytes an edge and 8 a node. */
    public void write(DataOutput out) throws IOException {
        settleArrivals();
        out.writeInt(nodeCount);
        out.writeInt(lowestExponent);
        out.writeInt(highestExponent);
        out.writeLong(edgesSeen);
        out.writeDouble(keptRate);
        for (double degree : degrees) {
            out.writeDouble(degree);
        }
        out.writeLong(own.size());
        for (long edge = 0; edge < own.size(); edge++) {
            out.writeLong(Pairs.of(own.source(edge), own.target(edge)));
            out.writeDouble(own.weight(edge));
            out.writeDouble(inflated.weight(edge));
        }
    }

    /**
     * Adds the sample of another part of the graph, drawn with another seed. Its edges keep their probabilities so far, which later
     * rounds can only lower, so a tree of merges is as good as one stream.
     */
    public void merge(DataInput in) throws IOException {
        int theirNodes = in.readInt();
        int lowest = in.readInt();
        int highest = in.readInt();
        nodeCount = Math.max(nodeCount, theirNodes);
        lowestExponent = Math.min(lowestExponent, lowest);
        highestExponent = Math.max(highestExponent, highest);
        edgesSeen += in.readLong();
        keptRate = Math.min(keptRate, in.readDouble());
        settleArrivals();
        int shift = GraphBuilder.unitExponentFor(lowest, highest) - unitExponent;
        for (int node = 0; node < theirNodes; node++) {
            degrees[node] += Math.scalb(in.readDouble(), shift);
        }
        for (long left = in.readLong(); left > 0; left--) {
            job.tick(left);
            int source = in.readInt();
            int target = in.readInt();
            own.add(source, target, Math.scalb(in.readDouble(), shift));
            inflated.add(source, target, Math.scalb(in.readDouble(), shift));
        }
        firstArrival = own.size();
        if (isFull()) {
            makeRoom();
        }
    }

    /** An uncertified sparsifier of all edges so far, in the arena of {@code owner}. More edges may follow. */
    public Graph sparsifier(Job owner) {
        try (Job scratch = owner.scope()) {
            PriorSample held = take(scratch);
            putBack(held);
            Sparsification.Method method = (scope, graph, forest, drawSeed) -> new ScoreSampler(
                            scope,
                            held,
                            SamplingScores.of(scope, graph, forest, drawSeed).withCaution())
                    .repairedWith(forest);
            Graph kept = Sparsification.run(scratch, held.graph(), new SparsifyOptions(goal, false, seed), method)
                    .graph();
            EdgeList copy = new EdgeList(owner.arena(), kept.edgeCount());
            kept.forEachEdge(owner, copy::add);
            return GraphBuilder.like(owner, kept, List.of(copy));
        }
    }

    @Override
    public void close() {
        job.close();
    }

    /** The rate of the final sample that a goal calls for. */
    static double finalRate(Goal goal, long nodes) {
        return goal instanceof Goal.MaxEdges size
                ? Math.max(8, size.edges() / Math.max(1.0, nodes))
                : RateSearch.uncertifiedRate(((Goal.Epsilon) goal).epsilon());
    }

    /** Repeats included. */
    long edgesSeen() {
        return edgesSeen;
    }

    /** The lowest rate that any round has kept; infinite while the sample is the whole graph. */
    double keptRate() {
        return keptRate;
    }

    /** Moves all edges out, into the arena of {@code owner}. */
    PriorSample take(Job owner) {
        settleArrivals();
        Graph graph = GraphBuilder.inUnit(owner, nodeCount, unitExponent, List.of(inflated));
        Graph ownGraph =
                Double.isInfinite(keptRate) ? graph : GraphBuilder.inUnit(owner, nodeCount, unitExponent, List.of(own));
        own.close();
        own = new EdgeList(job.arena());
        inflated = new EdgeList(job.arena());
        firstArrival = 0;
        return new PriorSample(graph, ownGraph, degrees.clone());
    }

    private boolean isFull() {
        return own.size() > GROWTH * roundRate() * nodeCount;
    }

    private double roundRate() {
        return SURPLUS * finalRate(goal, nodeCount);
    }

    private void makeRoom() {
        try (Job scratch = job.scope()) {
            PriorSample held = take(scratch);
            if (held.graph().edgeCount() > (1 + GROWTH) / 2 * roundRate() * nodeCount) {
                resample(scratch, held);
            } else {
                // Merging the repeats was enough.
                putBack(held);
            }
        }
    }

    private void resample(Job scratch, PriorSample held) {
        long roundSeed = Hashing.hash(Hashing.derive(seed, "round"), rounds++);
        double rate = roundRate();
        keptRate = Math.min(keptRate, rate);
        SpanningForest forest = SpanningForest.of(scratch, held.graph());
        SamplingScores scores =
                SamplingScores.of(scratch, held.graph(), forest, roundSeed).withCaution();
        EdgePool pool = new EdgePool(
                scratch, held, scores, ScoreSampler.POOL_SURPLUS * rate, Hashing.derive(roundSeed, "pool"));
        held.graph().close();
        held.own().close();
        pool.draw(scratch, KeepRule.at(rate), roundSeed, (source, target, ownWeight, probability) -> {
            own.add(source, target, ownWeight);
            inflated.add(source, target, ownWeight / probability);
        });
        EdgeList repairs = new EdgeList(scratch.arena());
        ForestRepair.reconnect(scratch, nodeCount, forest, List.of(inflated), repairs);
        own.addAll(repairs);
        inflated.addAll(repairs);
        firstArrival = own.size();
    }

    private void putBack(PriorSample held) {
        held.own().forEachEdge(job, own::add);
        held.graph().forEachEdge(job, inflated::add);
        firstArrival = own.size();
    }

    /** Brings everything to the unit that suits the weights seen so far, and counts the arrivals' degrees. */
    private void settleArrivals() {
        int newUnit = GraphBuilder.unitExponentFor(lowestExponent, highestExponent);
        int shift = unitExponent - newUnit;
        unitExponent = newUnit;
        degrees = Arrays.copyOf(degrees, nodeCount);
        Arrays.setAll(degrees, node -> Math.scalb(degrees[node], shift));
        for (long edge = shift == 0 ? firstArrival : 0; edge < own.size(); edge++) {
            job.tick(edge);
            boolean arrived = edge >= firstArrival;
            own.setWeight(edge, Math.scalb(own.weight(edge), arrived ? -newUnit : shift));
            inflated.setWeight(edge, Math.scalb(inflated.weight(edge), arrived ? -newUnit : shift));
            if (arrived) {
                degrees[own.source(edge)] += own.weight(edge);
                degrees[own.target(edge)] += own.weight(edge);
            }
        }
        firstArrival = own.size();
    }
}
