package spectral.live;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.linalg.Kernels;
import spectral.linalg.RowMatrix;
import spectral.operator.MembershipMatrix;
import spectral.operator.Neighbourhoods;

/**
 * The kernel over the first rows of some {@link PagedRows}, in runs of pages that the threads share. One thread takes
 * all of a long row.
 */
final class PageProduct implements MembershipMatrix.Side {
    private static final int ENTRIES_PER_TASK = 1 << 14;

    private final PagedRows matrix;
    private final int rowCount;
    private final int columnCount;
    private final List<List<Page>> tasks = new ArrayList<>();

    PageProduct(PagedRows matrix, int size) {
        this(matrix, size, size);
    }

    PageProduct(PagedRows matrix, int rowCount, int columnCount) {
        this.columnCount = columnCount;
        this.matrix = matrix;
        this.rowCount = rowCount;
        long work = ENTRIES_PER_TASK;
        for (Page page : matrix.pages().toList()) {
            if (work >= ENTRIES_PER_TASK && !page.continuesRow()) {
                tasks.add(new ArrayList<>());
                work = 0;
            }
            tasks.get(tasks.size() - 1).add(page);
            work += page.rows().entryCount() + page.rows().rowCount();
        }
    }

    @Override
    public int rowCount() {
        return rowCount;
    }

    @Override
    public int size(int row) {
        return matrix.size(row);
    }

    @Override
    public void forEachIn(int row, Neighbourhoods.Visitor visitor) {
        matrix.forEachIn(row, visitor);
    }

    @Override
    public double[] sums(Job job) {
        if (!matrix.euclidean()) {
            return matrix.norms(rowCount);
        }
        double[] sums = new double[rowCount];
        double[] ones = new double[columnCount];
        Arrays.fill(ones, 1);
        multiply(job, Block.of(ones), null, new Form(-1, null, 0, null, 0), Block.of(sums));
        return sums;
    }

    @Override
    public void multiply(Job job, Block x, @Nullable Block own, Form form, Block y) {
        Form adding = new Form(form.a(), form.scales(), 0, null, 1);
        job.forEachOnCores(tasks.size(), task -> {
            for (Page page : tasks.get(task)) {
                RowMatrix rows = page.rows();
                Kernels.ACTIVE.multiplyRows(
                        rows,
                        rows.firstRow(),
                        Math.min(rowCount, rows.endRow()),
                        x,
                        own,
                        page.continuesRow() ? adding : form,
                        y);
            }
        });
    }
}
