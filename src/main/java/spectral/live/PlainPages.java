package spectral.live;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.Form;

/** A plain graph's snapshot as an operator. Making it takes no time that grows with the graph. */
final class PlainPages extends PagedOperator {
    private final PagedRows rows;
    private @Nullable PageProduct product;

    PlainPages(Snapshot snapshot, PagedRows rows) {
        super(snapshot);
        this.rows = rows;
    }

    @Override
    public long edgeCount() {
        return snapshot.edgeCount();
    }

    @Override
    public double[] degrees() {
        return rows.norms(nodeCount());
    }

    @Override
    public IntToDoubleFunction degreeByNode() {
        return rows::norm;
    }

    @Override
    public double degreeBoundIfAtHand() {
        return rows.largestNorm();
    }

    @Override
    public void multiply(Job job, Block x, Form form, Block y) {
        product = product == null ? new PageProduct(rows, nodeCount()) : product;
        product.multiply(job, x, x, form, y);
    }

    @Override
    public long workPerPass() {
        return snapshot.edgeCount();
    }

    @Override
    public double weightBetween(int source, int target) {
        return rows.weight(source, target);
    }

    @Override
    public void forEachNeighbour(int node, Visitor visitor) {
        rows.forEachIn(node, visitor);
    }

    @Override
    public long work(int node) {
        return rows.size(node);
    }
}
