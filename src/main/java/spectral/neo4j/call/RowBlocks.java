package spectral.neo4j.call;

import org.jspecify.annotations.Nullable;

/** Rows that are computed a block at a time. */
public interface RowBlocks<R> {
    /** Returns how many rows the next block has. They take no heap until they are read. */
    long computeNext();

    boolean hasMore();

    /** Null stands for no row. */
    @Nullable
    R row(long index);

    /** What stays on the heap between two blocks, even after {@link #dropWorkspace}. */
    long restingHeapBytes();

    /** Lets go of what the next block can make again. Any thread may call it between two blocks. */
    void dropWorkspace();
}
