package spectral.resistance;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SpanningForest;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.linalg.Grounding;
import spectral.linalg.Kernels;
import spectral.linalg.Laplacian;
import spectral.linalg.Mixing;
import spectral.linalg.RowMatrix;
import spectral.linalg.Vectors;

/**
 * How much each edge matters: its leverage w·R, estimated as Koutis, Levin and Peng do, by loose solves on a coarse
 * graph, and raised on thin cuts. The scores are heuristic; only a certificate makes a claim about a sample.
 *
 * <p>A resistance is nearly 1/dᵤ + 1/dᵥ plus the resistance between the two ends' neighbourhoods. The first part is
 * known exactly, and in a dense graph it is almost all. Only the second is taken from the embedding, by moving each
 * point to the mean of its neighbours, so 16 coordinates are enough. Its smoothest part counts four times: a cut
 * between clusters has a total leverage of 1, as a single node has, but no degree matching to steady its sample.
 */
public final class SamplingScores {
    public static final int BLOCKS = 2;

    // Far below the 35% by which 16 coordinates scatter anyway.
    private static final double SOLVE_TOLERANCE = 0.05;
    // Each round of smoothing removes the part with one of these normalized eigenvalues. Of any above 0.55 less than a
    // twentieth is left, and a thin cut's part stays.
    private static final double[] SMOOTHED_EIGENVALUES = {1.9, 0.62, 1.45, 1};

    // Adding the smoothest part to the points a second time doubles it, which squares to this.
    private static final double CUT_BOOST = 4;

    // Not derived: StreamingTest holds the streams to their ε with it.
    private static final double THIN_CUT_CAUTION = 3;
    // The score of a coarse edge that carries about a third of a cut.
    private static final double LONE_EDGE_SCORE = 1.2;
    private static final long MOST_EDGES_TO_JUDGE = 1 << 18;

    private final Grounding grounding;
    private final ResistanceEmbedding neighbourhoods;
    private final double[] inverseDegrees;
    private final double[] clusterResistances;
    private boolean cautious;

    private SamplingScores(Job job, Graph graph, Graph coarse, Grounding grounding, long seed) {
        this.grounding = grounding;
        inverseDegrees = new double[graph.nodeCount()];
        Arrays.setAll(inverseDegrees, node -> 1 / graph.degree(node));
        clusterResistances = new double[grounding.isFlat() ? 0 : graph.nodeCount()];
        try (Job scratch = job.scope()) {
            Graph flat = grounding.flatten(scratch, coarse);
            Arrays.setAll(clusterResistances, node -> {
                // Flattening gives a cluster's leader the edges that leave the cluster, in place of its own.
                boolean leads = Math.abs(flat.degree(node) / coarse.degree(node) - 1) > 1e-9;
                return leads && !grounding.isRoot(node) ? CUT_BOOST / flat.degree(node) : 0;
            });
            // A flattened graph's weights lie too far apart for the rows' rounding.
            Laplacian laplacian =
                    new Laplacian(flat, grounding.isFlat() ? RowMatrix.ifWorthwhile(scratch, flat) : null);
            neighbourhoods = ResistanceEmbedding.of(scratch, laplacian, grounding, BLOCKS, SOLVE_TOLERANCE, seed);
            job.forEach(BLOCKS, block -> smooth(job, laplacian, neighbourhoods.blocks()[block]));
        }
    }

    public static SamplingScores of(Job job, Graph graph, SpanningForest forest, long seed) {
        job.progress().report("coarse graph", 0);
        return byCoarseGraph(
                job, graph, forest, CoarseGraph.of(job, graph, forest, Hashing.derive(seed, "coarse")), seed);
    }

    /** Uses up the coarse graph. */
    public static SamplingScores byCoarseGraph(Job job, Graph graph, SpanningForest forest, Graph coarse, long seed) {
        try (coarse;
                Job scratch = job.scope()) {
            return refine(scratch, graph, forest, coarse, seed);
        }
    }

    /** Solves in the {@link Spine} first. Its scaled tree makes cuts look strong, so that only chooses a coarse graph. */
    public static SamplingScores throughSpine(Job job, Graph graph, SpanningForest forest, long seed) {
        try (Job scratch = job.scope()) {
            Graph spine = Spine.of(scratch, graph, forest, Hashing.derive(seed, "spine"));
            SamplingScores crude =
                    embed(scratch, graph, spine, Grounding.of(graph, forest), Hashing.derive(seed, "crude"));
            spine.close();
            Graph.EdgeFunction probabilities = crude.probabilities(crude.capFor(crude.countSuspects(job, graph)));
            Graph coarse = CoarseGraph.sample(scratch, graph, forest, probabilities, Hashing.derive(seed, "coarse"));
            return refine(scratch, graph, forest, coarse, seed);
        }
    }

    /**
     * A cut of many light edges gets none of them into the first coarse graph, and then each looks like a bridge. While
     * many edges look so, the coarse graph is drawn again with a share of them.
     */
    private static SamplingScores refine(Job job, Graph graph, SpanningForest forest, Graph first, long seed) {
        Grounding grounding = Grounding.of(graph, forest);
        Graph coarse = first;
        double suspectsBefore = Double.POSITIVE_INFINITY;
        for (int round = 1; ; round++) {
            job.progress().report("resistances", 1 - Math.pow(0.7, round));
            SamplingScores scores = embed(job, graph, coarse, grounding, Hashing.derive(seed, "embedding"));
            double suspects = scores.countSuspects(job, graph);
            if (suspects < 100 + 0.25 * graph.nodeCount() || suspects > suspectsBefore / 4) {
                return scores;
            }
            suspectsBefore = suspects;
            coarse.close();
            Graph.EdgeFunction probabilities = scores.probabilities(scores.capFor(suspects));
            coarse = CoarseGraph.sample(job, graph, forest, probabilities, Hashing.hash(seed, round));
        }
    }

    private static SamplingScores embed(Job job, Graph graph, Graph coarse, Grounding grounding, long seed) {
        SamplingScores scores = new SamplingScores(job, graph, coarse, grounding, seed);
        return scores.shrinkLoneEdges(job, graph, coarse)
                ? new SamplingScores(job, graph, coarse, grounding, seed)
                : scores;
    }

    /** Scores the edges in a node's row, into the front of {@code scores}. */
    public void scoreRow(Graph graph, int source, double[] scores) {
        estimateRow(graph, source, scores);
        for (long edge = graph.rowStart(source); cautious && edge < graph.rowEnd(source); edge++) {
            int i = (int) (edge - graph.rowStart(source));
            double local = graph.weights().get(edge)
                    * (inverseDegrees[source] + inverseDegrees[graph.targets().get(edge)]);
            scores[i] += THIN_CUT_CAUTION * Math.max(0, scores[i] - 2 * local);
        }
    }

    /** Raises the rows' scores on thin cuts further. A stream keeps the lowest of many noisy estimates, and cannot undo that. */
    public SamplingScores withCaution() {
        cautious = true;
        return this;
    }

    /** Of the coarse graph, if that mixes well. */
    public @Nullable Mixing mixing() {
        return neighbourhoods.mixing();
    }

    private void estimateRow(Graph graph, int source, double[] scores) {
        long start = graph.rowStart(source);
        int count = (int) (graph.rowEnd(source) - start);
        if (!grounding.isFlat()) {
            for (int i = 0; i < count; i++) {
                scores[i] = graph.weights().get(start + i)
                        * resistance(source, graph.targets().get(start + i));
            }
            return;
        }
        Arrays.fill(scores, 0, count, inverseDegrees[source]);
        neighbourhoods.addSquaredLengths(graph, source, scores);
        for (int i = 0; i < count; i++) {
            scores[i] = graph.weights().get(start + i)
                    * (scores[i] + inverseDegrees[graph.targets().get(start + i)]);
        }
    }

    /** The score of an edge of weight 1 between two nodes of one component. */
    public double resistance(int source, int target) {
        double local = inverseDegrees[source] + inverseDegrees[target];
        if (grounding.isFlat()) {
            return local + neighbourhoods.squaredDistance(source, target);
        }
        long ends = grounding.coarsestEnds(source, target);
        int first = Pairs.first(ends);
        int second = Pairs.second(ends);
        return local
                + clusterResistances[first]
                + clusterResistances[second]
                + neighbourhoods.squaredDistance(first, second);
    }

    /** The part of {@link #resistance} that the two ends' degrees do not explain. */
    public double beyondDegrees(int source, int target) {
        return Math.max(0, resistance(source, target) - (inverseDegrees[source] + inverseDegrees[target]));
    }

    /** Writes a unit vector of {@link #BLOCKS} blocks, which is alike, up to its sign, for pairs across one cut. */
    public void direction(int source, int target, double[] unit) {
        long ends = grounding.isFlat() ? Pairs.of(source, target) : grounding.coarsestEnds(source, target);
        int first = Pairs.first(ends);
        int second = Pairs.second(ends);
        for (int i = 0; i < unit.length; i++) {
            double[] block = neighbourhoods.blocks()[i / Kernels.WIDTH];
            unit[i] = block[first * Kernels.WIDTH + i % Kernels.WIDTH]
                    - block[second * Kernels.WIDTH + i % Kernels.WIDTH];
        }
        double length = Math.sqrt(Vectors.dot(unit, unit));
        if (length > 0 && Double.isFinite(length)) {
            Vectors.divide(unit, length);
        } else {
            Arrays.fill(unit, 0);
            unit[(first ^ second) % unit.length] = 1;
        }
    }

    /** Estimates, from evenly spaced edges, how many would be kept for a score far above what their degrees explain. */
    private double countSuspects(Job job, Graph graph) {
        long stride = 1 + graph.edgeCount() / Math.min(MOST_EDGES_TO_JUDGE, 16L * graph.nodeCount());
        double suspects = 0;
        int source = 0;
        for (long step = 0; step * stride < graph.edgeCount(); step++) {
            job.tick(step);
            long edge = step * stride;
            while (graph.rowEnd(source) <= edge) {
                source++;
            }
            int target = graph.targets().get(edge);
            double resistance = resistance(source, target);
            if (resistance > 8 * (inverseDegrees[source] + inverseDegrees[target])) {
                suspects += Math.min(
                        1, CoarseGraph.SAMPLED_EDGES_PER_NODE * graph.weights().get(edge) * resistance);
            }
        }
        return suspects * stride;
    }

    /** The probability that keeps no more of the suspects than of all other edges. */
    private double capFor(double suspects) {
        return CoarseGraph.SAMPLED_EDGES_PER_NODE * (inverseDegrees.length / suspects);
    }

    private Graph.EdgeFunction probabilities(double cap) {
        return (source, target, weight) -> {
            double rate = CoarseGraph.SAMPLED_EDGES_PER_NODE * weight;
            return Math.max(
                    rate * (inverseDegrees[source] + inverseDegrees[target]),
                    Math.min(cap, rate * resistance(source, target)));
        };
    }

    /**
     * A coarse edge stands for many. If it alone carries a cut, it may have been a lucky draw from a few, which makes
     * the cut look strong. Such edges go back to their own weight, which can only raise scores.
     */
    private boolean shrinkLoneEdges(Job job, Graph graph, Graph coarse) {
        return coarse.reweigh(job, (source, target, weight) -> {
            if (weight * resistance(source, target) < LONE_EDGE_SCORE) {
                return weight;
            }
            double own = graph.weightBetween(source, target);
            return weight > 2.1 * own ? own : weight;
        });
    }

    private void smooth(Job job, Laplacian laplacian, double[] points) {
        double[] steps = laplacian.graph().degrees();
        // In a flattened graph the root stands for every leader, and has to stay at 0.
        Arrays.setAll(
                steps,
                node -> steps[node] == 0 || (grounding.isRoot(node) && !grounding.isFlat()) ? 0 : 1 / steps[node]);
        Block[] turns = {new Block(points, Kernels.WIDTH), Block.zeros(steps.length, Kernels.WIDTH)};
        Block means = Block.zeros(steps.length, Kernels.WIDTH);
        laplacian.multiply(job, turns[0], new Form(-1, steps, 1, null, 0), means);
        // The last round writes into the points.
        Block from = means;
        for (int left = SMOOTHED_EIGENVALUES.length - 1; left >= 0; left--) {
            laplacian.multiply(
                    job, from, new Form(-1 / SMOOTHED_EIGENVALUES[left], steps, 1, null, 0), turns[left % 2]);
            from = turns[left % 2];
        }
        Vectors.addScaled(points, 1, means.values());
    }
}
