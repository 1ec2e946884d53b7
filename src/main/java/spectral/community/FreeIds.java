package spectral.community;

/** Tells which ids nodes outside a graph hold. It is asked as little as can be, since it may have to scan for them. */
public interface FreeIds {
    /** Above all of them. */
    long first();

    /** Whether a seed's id would make strangers share a community, and so may not be kept. */
    default boolean isTaken(long id) {
        return false;
    }
}
