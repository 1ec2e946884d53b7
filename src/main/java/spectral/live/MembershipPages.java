package spectral.live;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.operator.Heaviest;
import spectral.operator.Similarity;

/**
 * The co-occurrence graph of a snapshot's memberships as an operator. With X the memberships, S the members' scales and
 * T the groups', the weights are S·X·T²·Xᵀ·S without its diagonal. So a product is two calls of the kernel. The degrees
 * take one such product when they are first asked for.
 */
final class MembershipPages extends PagedOperator {
    // The diagonal is subtracted, so the rounding of a product then stays below 1e-13 of a degree.
    private static final double MOST_DIAGONAL_PER_DEGREE = 256;

    private final PagedRows members;
    private final PagedRows groups;
    private final Similarity similarity;
    private @Nullable Scaled scaled;
    private Block[] work = {};

    /** {@code rowSums} are the degrees with the diagonal. */
    private record Scaled(
            PageProduct toGroups,
            PageProduct toMembers,
            double[] memberScales,
            double[] groupScales,
            double[] rowSums,
            double[] degrees) {}

    MembershipPages(Snapshot snapshot, PagedRows members, PagedRows groups, Similarity similarity) {
        super(snapshot);
        this.members = members;
        this.groups = groups;
        this.similarity = similarity;
    }

    @Override
    public long edgeCount() {
        return groups.rowPairs();
    }

    @Override
    public double[] degrees() {
        return scaled().degrees.clone();
    }

    @Override
    public boolean isPrecise() {
        Scaled known = scaled();
        return IntStream.range(0, nodeCount())
                .allMatch(node -> known.rowSums[node] <= MOST_DIAGONAL_PER_DEGREE * known.degrees[node]);
    }

    @Override
    public void multiply(Job job, Block x, Form form, Block y) {
        Scaled known = scaled();
        if (work.length == 0 || work[0].width() != x.width()) {
            work = new Block[] {Block.zeros(nodeCount(), x.width()), Block.zeros(nodeCount(), x.width())};
        }
        Block flows = work[0];
        flows.setScaled(known.memberScales, x);
        known.toGroups.multiply(job, flows, null, new Form(-1, known.groupScales, 0, null, 0), work[1]);
        flows.setScaled(known.rowSums, x);
        known.toMembers.multiply(job, work[1], null, new Form(1, known.memberScales, 0, null, 1), flows);
        form.finish(0, nodeCount(), flows.values(), x, y);
    }

    @Override
    public long workPerPass() {
        return 2 * snapshot.edgeCount();
    }

    @Override
    public double weightBetween(int source, int target) {
        double[] sum = {0};
        members.forEachIn(
                source, (group, own) -> sum[0] += own * groupScale(groups.size(group)) * members.weight(target, group));
        return sum[0] == 0 ? 0 : sum[0] * memberScale(source) * memberScale(target);
    }

    /** Equal weights that are summed in different orders may round differently. */
    @Override
    public double weightTolerance() {
        return 1e-12;
    }

    @Override
    public void forEachNeighbour(int node, Visitor visitor) {
        members.forEachIn(node, (group, own) -> {
            double factor = own * memberScale(node) * groupScale(groups.size(group));
            groups.forEachIn(group, (member, theirs) -> {
                if (member != node) {
                    visitor.visit(member, factor * theirs * memberScale(member));
                }
            });
        });
    }

    @Override
    public void offerNeighbours(int node, Heaviest selection) {
        Int2DoubleOpenHashMap ties = new Int2DoubleOpenHashMap();
        forEachNeighbour(node, ties::addTo);
        ties.int2DoubleEntrySet().fastForEach(tie -> selection.offer(tie.getIntKey(), tie.getDoubleValue()));
    }

    @Override
    public long work(int node) {
        long[] work = {0};
        members.forEachIn(node, (group, weight) -> work[0] += groups.size(group));
        return work[0];
    }

    private double memberScale(int member) {
        Scaled known = scaled;
        return known != null ? known.memberScales[member] : 1 / similarity.memberDivisor(() -> members.norm(member));
    }

    /** For both members of a pair. A group of one has no pairs. */
    private double groupScale(int size) {
        return size < 2 ? 0 : 1 / (similarity.groupDivisor(size) * similarity.groupDivisor(size));
    }

    private Scaled scaled() {
        if (scaled == null) {
            double[] memberScales = Arrays.stream(members.norms(nodeCount()))
                    .map(length -> length == 0 ? 0 : 1 / similarity.memberDivisor(() -> length))
                    .toArray();
            double[] groupScales = Arrays.stream(groups.sizes(nodeCount()))
                    .mapToDouble(this::groupScale)
                    .toArray();
            scaled = new Scaled(
                    new PageProduct(groups, nodeCount()),
                    new PageProduct(members, nodeCount()),
                    memberScales,
                    groupScales,
                    new double[nodeCount()],
                    new double[nodeCount()]);
            addUpDegrees(scaled);
        }
        return scaled;
    }

    private void addUpDegrees(Scaled into) {
        // Where no member is scaled, a group's total is its norm.
        double[] totals = similarity == Similarity.COSINE ? new double[nodeCount()] : groups.norms(nodeCount());
        if (similarity == Similarity.COSINE) {
            forEachRow(groups, (group, others, weights) -> {
                double total = 0;
                for (int i = 0; i < others.length(); i++) {
                    total += weights.get(i) * into.memberScales[others.get(i)];
                }
                totals[group] += total;
            });
        }
        forEachRow(members, (member, others, weights) -> {
            double scale = into.memberScales[member];
            double sum = 0;
            double diagonal = 0;
            for (int i = 0; i < others.length(); i++) {
                double share = weights.get(i) * into.groupScales[others.get(i)];
                sum += share * totals[others.get(i)];
                diagonal += share * weights.get(i);
            }
            into.rowSums[member] += scale * sum;
            into.degrees[member] += scale * (sum - scale * diagonal);
        });
    }

    private interface Row {
        void visit(int row, IntArray.Slice columns, DoubleArray.Slice weights);
    }

    private void forEachRow(PagedRows matrix, Row action) {
        matrix.pages().map(Page::rows).filter(rows -> rows.entryCount() > 0).forEach(rows -> {
            for (int row = rows.firstRow(); row < Math.min(nodeCount(), rows.endRow()); row++) {
                action.visit(row, rows.columns(row), rows.values(row));
            }
        });
    }
}
