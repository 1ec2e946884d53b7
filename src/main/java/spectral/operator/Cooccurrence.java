package spectral.operator;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.linalg.Grounding;
import spectral.linalg.Interleaving;
import spectral.linalg.RowMatrix;
import spectral.memory.IntArray;

/**
 * The graph in which each group joins all pairs of its members, held as the memberships alone.
 *
 * <p>A group's clique is what is left of a star when its centre is eliminated. So the graph of those {@link #stars} has the
 * same resistances and potentials among the members, and everything else follows from it. It takes 24 bytes a membership,
 * in the job's arena. A product is two calls of the kernel, to the groups and back, and builds no pair.
 */
public final class Cooccurrence implements WithEquivalent, Sampleable {
    // A membership is visited twice in a pass.
    private static final int WORK_PER_MEMBERSHIP = 2;
    // The rate of an uncertified sample at ε = 0.5. It only preconditions.
    private static final double APPROXIMATION_RATE = 12;

    // A binary search takes about this many steps, where a merge takes one for each element of both lists.
    private static final int LEAST_RATIO_TO_SEARCH = 8;

    // The rounding of a product then stays below 1e-13 of a degree, and below 1e-10 of the weakest tie.
    private static final double MOST_STAR_WEIGHT_PER_DEGREE = 256;
    private static final double WIDEST_SPREAD = 1e6;

    private final RowMatrix memberRows;
    // Whether a product may go through the groups' means, whose rounding would drown a weak tie, or a member that holds
    // nearly all of its stars.
    private final boolean hasEvenWeights;
    private final int nodeCount;
    private final Graph stars;
    private final Groups groups;
    // With those of one member.
    private final long groupCount;
    private final double[] degrees;
    private final long pairCount;
    private final Interleaving interleaving = new Interleaving();
    private Block centres = Block.zeros(0, 1);

    Cooccurrence(Job job, int nodeCount, Graph stars, long groupCount) {
        this.nodeCount = nodeCount;
        this.stars = stars;
        this.groupCount = groupCount;
        groups = new Groups(job, stars, nodeCount);
        degrees = new double[nodeCount];
        memberRows = RowMatrix.ofHigherEnds(stars, nodeCount);
        double[] range = {Double.POSITIVE_INFINITY, 0};
        stars.forEachEdge(job, (member, star, weight) -> {
            double degree = weight * (groups.others(star - nodeCount, member, weight) / groups.total(star - nodeCount));
            if (!(stars.trueWeight(degree) >= Double.MIN_NORMAL && stars.trueWeight(degree) <= Double.MAX_VALUE)) {
                throw outOfRange();
            }
            degrees[member] += degree;
            range[0] = Math.min(range[0], degree);
            range[1] = Math.max(range[1], weight);
        });
        hasEvenWeights = range[1] <= WIDEST_SPREAD * range[0]
                && IntStream.range(0, nodeCount)
                        .allMatch(member -> stars.degree(member) <= MOST_STAR_WEIGHT_PER_DEGREE * degrees[member]);
        pairCount = IntStream.range(0, groups.count())
                .mapToLong(group -> groups.size(group) * (groups.size(group) - 1L) / 2)
                .sum();
    }

    private Cooccurrence(Cooccurrence shared) {
        nodeCount = shared.nodeCount;
        stars = shared.stars;
        groupCount = shared.groupCount;
        groups = shared.groups;
        degrees = shared.degrees;
        memberRows = shared.memberRows;
        hasEvenWeights = shared.hasEvenWeights;
        pairCount = shared.pairCount;
    }

    public static InputException outOfRange() {
        return new InputException(
                "The products of the memberships' weights overflow or underflow floating point. Multiply all weights by a constant that brings them nearer to 1, or set the smallest ones to 0.");
    }

    @Override
    public int nodeCount() {
        return nodeCount;
    }

    /** The sum over the groups of their pairs. */
    @Override
    public long edgeCount() {
        return pairCount;
    }

    @Override
    public int unitExponent() {
        return stars.unitExponent();
    }

    @Override
    public double[] degrees() {
        return degrees.clone();
    }

    /** The members, and after them a centre for each of the {@link #groups}. */
    @Override
    public Graph equivalent() {
        return stars;
    }

    /** Those of two members or more. */
    public Groups groups() {
        return groups;
    }

    @Override
    public Components components(Job job) {
        Components components = new Components(nodeCount);
        forEachLink(components, (leader, member) -> {});
        return components;
    }

    @Override
    public @Nullable Graph list(Job job, long mostEdges) {
        return new PairListing(this).list(job, mostEdges);
    }

    @Override
    public void multiply(Job job, Block x, Form form, Block y) {
        if (!hasEvenWeights) {
            form.applyByColumns(x, y, (in, out) -> multiply(job, Grounding.none(0), in, out));
            return;
        }
        if (centres.width() != x.width() || centres.nodeCount() == 0) {
            centres = Block.zeros(stars.nodeCount(), x.width());
        }
        groups.averageAtCentres(job, x, centres);
        memberRows.multiply(job, centres, x, form, y);
    }

    @Override
    public void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
        if (grounding.isFlat() && hasEvenWeights) {
            interleaving.multiply(job, this, x, y);
            return;
        }
        job.forEach(x.length, column -> {
            Arrays.fill(y[column], 0);
            groups.addFlows(job, grounding, x[column], y[column]);
        });
    }

    @Override
    public long workPerPass() {
        return WORK_PER_MEMBERSHIP * stars.edgeCount();
    }

    @Override
    public Graph approximation(Job job, long seed) {
        return pools(job, seed).draw(job, APPROXIMATION_RATE, seed).graph();
    }

    @Override
    public Shape shape(Job job) {
        Shape plain = WithEquivalent.super.shape(job);
        return new Shape(plain.nodes(), plain.components(), null, groupCount, pairCount);
    }

    @Override
    public Pools pools(Job job, long seed) {
        return new PairSampler(job, this, seed);
    }

    @Override
    public Supplier<Neighbourhoods> neighbourhoods(Job job) {
        Factors factors = new Factors(job, this);
        return () -> new SharedGroups(this, factors);
    }

    @Override
    public double weightBetween(int source, int target) {
        double[] sum = {0};
        forEachSharedGroup(
                source,
                target,
                (group, first, second) ->
                        sum[0] += Factors.of(this, group, stars.weights().get(first))
                                * Factors.of(this, group, stars.weights().get(second)));
        return sum[0];
    }

    /** Equal weights that are summed in different orders may round differently. */
    @Override
    public double weightTolerance() {
        return 1e-12;
    }

    @Override
    public double quadraticForm(Job job, double[] x) {
        return groups.energy(job, x);
    }

    @Override
    public GraphOperator forAnotherThread() {
        return new Cooccurrence(this);
    }

    /** Joins each group, and visits the pairs that it took. */
    void forEachLink(Components components, Links links) {
        for (int group = 0; group < groups.count(); group++) {
            IntArray.Slice members = groups.members(group);
            for (int i = 1; i < members.length(); i++) {
                if (components.join(members.get(0), members.get(i))) {
                    links.visit(members.get(0), members.get(i));
                }
            }
        }
    }

    /** Work on a group, and on the edges of its star that lead to two members. */
    interface SharedGroup {
        void visit(int group, long firstEdge, long secondEdge);
    }

    /** The member with fewer groups comes first. */
    void forEachSharedGroup(int first, int second, SharedGroup visitor) {
        long firstSize = stars.rowEnd(first) - stars.rowStart(first);
        long secondSize = stars.rowEnd(second) - stars.rowStart(second);
        if (firstSize > secondSize) {
            forEachSharedGroup(second, first, visitor);
            return;
        }
        IntArray.Slice ours = stars.rowTargets(first);
        if (secondSize > LEAST_RATIO_TO_SEARCH * firstSize) {
            for (int i = 0; i < ours.length(); i++) {
                long found = stars.edgeBetween(second, ours.get(i));
                if (found >= 0) {
                    visitor.visit(ours.get(i) - nodeCount, stars.rowStart(first) + i, found);
                }
            }
            return;
        }
        IntArray.Slice theirs = stars.rowTargets(second);
        for (int i = 0, j = 0; i < ours.length() && j < theirs.length(); ) {
            int lead = ours.get(i) - theirs.get(j);
            if (lead == 0) {
                visitor.visit(ours.get(i) - nodeCount, stars.rowStart(first) + i, stars.rowStart(second) + j);
            }
            // Which row moves on cannot be predicted, so no branch decides it.
            i += (lead - 1) >>> 31;
            j += ~lead >>> 31;
        }
    }

    /** Work on one pair. */
    interface Links {
        void visit(int leader, int member);
    }
}
