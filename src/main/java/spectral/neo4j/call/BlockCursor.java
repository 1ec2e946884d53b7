package spectral.neo4j.call;

import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Goes through {@link RowBlocks}. It computes the first block at once, so that a bad call fails before it returns. */
final class BlockCursor<R> extends Spliterators.AbstractSpliterator<R> {
    private final LongSupplier nextBlock;
    private final BooleanSupplier hasMore;
    private final LongFunction<@Nullable R> rows;
    private long count;
    private long next;

    BlockCursor(LongSupplier nextBlock, BooleanSupplier hasMore, LongFunction<@Nullable R> rows) {
        super(Long.MAX_VALUE, Spliterator.ORDERED);
        this.nextBlock = nextBlock;
        this.hasMore = hasMore;
        this.rows = rows;
        count = nextBlock.getAsLong();
    }

    @Override
    public boolean tryAdvance(Consumer<? super R> reader) {
        while (next < count || hasMore.getAsBoolean()) {
            if (next == count) {
                count = nextBlock.getAsLong();
                next = 0;
            } else {
                R row = rows.apply(next++);
                if (row != null) {
                    reader.accept(row);
                    return true;
                }
            }
        }
        return false;
    }
}
