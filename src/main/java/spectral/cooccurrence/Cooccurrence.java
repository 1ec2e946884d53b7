package spectral.cooccurrence;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.certificate.Energy;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.linalg.Grounding;
import spectral.linalg.kernel.RowMatrix;
import spectral.memory.IntArray;
import spectral.operator.Sampleable;
import spectral.sparsify.UnlistedGraph;

/**
 * The graph in which each group joins all pairs of its members, held as the memberships alone.
 *
 * <p>A group's clique is what is left of a star when its centre is eliminated. So the graph of those {@link #stars} has the
 * same resistances and potentials among the members, and everything else follows from it. It takes 24 bytes a membership,
 * in the job's arena, and any thread may read it.
 */
public final class Cooccurrence implements UnlistedGraph {

    // A binary search takes about this many steps, where a merge takes one for each element of both lists.
    private static final int LEAST_RATIO_TO_SEARCH = 8;

    // The rounding of a product then stays below 1e-13 of a degree, and below 1e-10 of the weakest tie.
    private static final double MOST_STAR_WEIGHT_PER_DEGREE = 256;
    private static final double WIDEST_SPREAD = 1e6;

    private final RowMatrix memberRows;
    private final boolean hasEvenWeights;
    private final int nodeCount;
    private final Graph stars;
    private final Groups groups;
    private final long groupCount;
    private final double[] degrees;
    private final long pairCount;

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

    @Internal
    public static InputException outOfRange() {
        return new InputException(
                "The products of the memberships' weights overflow or underflow floating point. Multiply all weights by a constant that brings them nearer to 1, or set the smallest ones to 0.");
    }

    @Override
    public int nodeCount() {
        return nodeCount;
    }

    /** With those of one member. */
    public long groupCount() {
        return groupCount;
    }

    /** The sum over the groups of their pairs. */
    @Override
    public long pairCount() {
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
    public Graph stars() {
        return stars;
    }

    /** Those of two members or more. */
    public Groups groups() {
        return groups;
    }

    @Override
    public Components components() {
        Components components = new Components(nodeCount);
        forEachLink(components, (leader, member) -> {});
        return components;
    }

    /** A graph of unit weights with the same components, in the job's arena. */
    public Graph forest(Job job) {
        EdgeList links = new EdgeList(job.arena());
        forEachLink(new Components(nodeCount), (leader, member) -> links.add(leader, member, 1));
        return GraphBuilder.inUnit(job, nodeCount, 0, List.of(links));
    }

    /** y = L·x. */
    public void multiply(Job job, Grounding grounding, double[] x, double[] y) {
        new CooccurrenceOperator(this).multiply(job, grounding, new double[][] {x}, new double[][] {y});
    }

    /** Each member's row of centres. */
    RowMatrix memberRows() {
        return memberRows;
    }

    /**
     * Whether a product may go through the groups' means, whose rounding would drown a weak tie, or a member that holds
     * nearly all of its stars.
     */
    boolean hasEvenWeights() {
        return hasEvenWeights;
    }

    /** xᵀLx. */
    public double energyOf(Job job, double[] x) {
        return groups.energy(job, x);
    }

    /** @deprecated Only for released types. */
    @Deprecated
    @Override
    public Energy energy() {
        return Energy.of(new CooccurrenceOperator(this));
    }

    @Override
    public @Nullable Graph list(Job job, long mostEdges) {
        return new PairListing(this).list(job, mostEdges);
    }

    /** @deprecated Only for released types. */
    @Deprecated
    @Override
    public Pools pools(Job job, long seed) {
        PairSampler sampler = new PairSampler(job, this, seed);
        return (owner, rate, drawSeed) -> {
            Sampleable.Pool pool = sampler.draw(owner, rate, drawSeed);
            return new Pool(pool.graph(), pool.own());
        };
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
