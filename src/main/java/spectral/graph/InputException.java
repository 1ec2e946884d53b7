package spectral.graph;

/** A call that cannot be served as made. The message names the cause and the cure, for the user to read. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }
}
