package spectral.sketch;

import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import spectral.memory.Arena;
import spectral.memory.LongArray;

/** Hands out zeroed blocks of longs from one off-heap array, and reuses freed blocks of the same length. */
final class BlockPool implements AutoCloseable {
    private static final long NONE = -1;

    public final LongArray words;

    // The first word of a free block points to the next free block of its length.
    private final Int2LongOpenHashMap firstFree = new Int2LongOpenHashMap();
    private long end;
    private long liveWords;

    public BlockPool(Arena arena, long initialWords) {
        words = arena.longs(initialWords);
        firstFree.defaultReturnValue(NONE);
    }

    long liveWords() {
        return liveWords;
    }

    public long allocate(int length) {
        long block = firstFree.get(length);
        if (block == NONE) {
            if (end + length > words.length()) {
                words.resize(end + length + end / 16);
            }
            block = end;
            end += length;
        } else {
            firstFree.put(length, words.get(block));
            for (int i = 0; i < length; i++) {
                words.set(block + i, 0);
            }
        }
        liveWords += length;
        return block;
    }

    void free(long block, int length) {
        words.set(block, firstFree.put(length, block));
        liveWords -= length;
    }

    @Override
    public void close() {
        words.close();
    }
}
