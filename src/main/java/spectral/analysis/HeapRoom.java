package spectral.analysis;

/** Where an algorithm asks for the heap that it needs. Each request takes the place of the last. */
public interface HeapRoom {
    HeapRoom ANY = (least, wanted) -> wanted;

    /** Returns as many of the wanted bytes as can be had, and throws if that is fewer than the least. */
    long claim(long least, long wanted);
}
