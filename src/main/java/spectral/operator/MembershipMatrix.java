package spectral.operator;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.BlockOperator;
import spectral.linalg.Form;
import spectral.linalg.RowMatrix;

/**
 * The memberships behind a co-occurrence graph, as they were read and from both sides. Members have their numbers in that graph.
 *
 * @param members a row of groups for each member
 * @param groups a row of members for each group
 */
public record MembershipMatrix(Side members, Side groups, long count, int unitExponent) {
    /** A sparse matrix of positive weights. Any thread may use it. */
    public interface Side {
        int rowCount();

        int size(int row);

        void forEachIn(int row, Neighbourhoods.Visitor visitor);

        /** As {@link RowMatrix#multiply}. */
        void multiply(Job job, Block x, @Nullable Block own, Form form, Block y);

        /** Of each row. */
        double[] sums(Job job);
    }

    /**
     * From a graph whose first nodes are the members, and whose others are the groups. It takes 12 bytes an edge more,
     * in the job's arena.
     */
    public static MembershipMatrix of(Job job, Graph graph, int members) {
        return new MembershipMatrix(
                new StoredSide(RowMatrix.ofHigherEnds(graph, members), graph),
                new StoredSide(RowMatrix.ofLowerEnds(job, graph), graph),
                graph.edgeCount(),
                graph.unitExponent());
    }

    /**
     * The Laplacian D − Xᵀ·T⁻¹·X, for the memberships X, the members' totals D and the groups' totals T. A product is
     * two calls of the kernel. It gives one for each thread.
     */
    public Supplier<BlockOperator> laplacians(Job job) {
        double[] inverseTotals = groups.sums(job);
        Arrays.setAll(inverseTotals, group -> inverseTotals[group] == 0 ? 0 : 1 / inverseTotals[group]);
        Form toMeans = new Form(-1, inverseTotals, 0, null, 0);
        return () -> {
            Block[] means = {Block.zeros(0, 1)};
            return (part, x, form, y) -> {
                if (means[0].width() != x.width() || means[0].nodeCount() == 0) {
                    means[0] = Block.zeros(groups.rowCount(), x.width());
                }
                groups.multiply(part, x, null, toMeans, means[0]);
                members.multiply(part, means[0], x, form, y);
            };
        };
    }

    /** Of the members, joined by their groups. */
    public Components components(Job job) {
        Components components = new Components(members.rowCount());
        int[] last = {0};
        for (int group = 0; group < groups.rowCount(); group++) {
            job.tick(group);
            last[0] = -1;
            groups.forEachIn(group, (member, weight) -> {
                components.join(member, last[0] < 0 ? member : last[0]);
                last[0] = member;
            });
        }
        return components;
    }

    private record StoredSide(RowMatrix rows, Graph graph) implements Side {
        @Override
        public int rowCount() {
            return rows.rowCount();
        }

        @Override
        public int size(int row) {
            return rows.columns(row).length();
        }

        @Override
        public void forEachIn(int row, Neighbourhoods.Visitor visitor) {
            StoredNeighbourhoods.visit(rows.columns(row), rows.values(row), visitor);
        }

        @Override
        public void multiply(Job job, Block x, @Nullable Block own, Form form, Block y) {
            rows.multiply(job, x, own, form, y);
        }

        @Override
        public double[] sums(Job job) {
            return Arrays.copyOf(graph.degrees(), rowCount());
        }
    }
}
