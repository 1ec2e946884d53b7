package spectral.snapshot;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.linalg.Kernels;
import spectral.linalg.RowMatrix;

/** The kernel over the first rows of some {@link PagedRows}, in runs of pages that the threads share. One thread takes all of a long row. */
final class PageProduct {
    private static final int ENTRIES_PER_TASK = 1 << 14;

    private final int rowCount;
    private final List<List<Page>> tasks = new ArrayList<>();

    PageProduct(PagedRows matrix, int rowCount) {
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

    void multiply(Job job, Block x, @Nullable Block own, Form form, Block y) {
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
