package spectral.neo4j.maintain;

/** A change was missed, so the sparsifier has to be built again from the store. */
final class OutOfStep extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public OutOfStep(String reason) {
        super(reason, null, false, false);
    }

    public static OutOfStep unseen() {
        return new OutOfStep("a relationship was changed that had not been seen");
    }
}
