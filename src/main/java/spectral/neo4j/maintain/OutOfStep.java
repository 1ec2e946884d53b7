package spectral.neo4j.maintain;

/** A change was missed, so the sparsifier has to be built again from the store. */
final class OutOfStep extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OutOfStep(String reason) {
        super(reason, null, false, false);
    }
}
