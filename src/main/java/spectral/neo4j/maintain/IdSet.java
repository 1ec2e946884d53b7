package spectral.neo4j.maintain;

import spectral.memory.Arena;
import spectral.memory.LongMap;

/** A set of relationship ids, at about a byte each where they lie close together. */
final class IdSet implements AutoCloseable {
    private final LongMap bitsBy32;

    public IdSet(Arena arena) {
        bitsBy32 = new LongMap(arena);
    }

    /** Returns whether the id was new. */
    public boolean add(long id) {
        long bits = Math.max(0, bitsBy32.get(id / 32));
        long bit = 1L << (id % 32);
        bitsBy32.put(id / 32, bits | bit);
        return (bits & bit) == 0;
    }

    @Override
    public void close() {
        bitsBy32.close();
    }
}
