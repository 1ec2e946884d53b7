package spectral.graph;

import org.jspecify.annotations.Nullable;

/** A call that cannot be served as made. The message names the cause and the cure, for the user to read. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final @Nullable Parameter parameter;

    /** What the caller should change, so that an interface can name it in its own words. */
    public enum Parameter {
        EDGE_LIMIT,
        DIMENSION,
        DIAGONAL,
        METHOD
    }

    public InputException(String message) {
        this(message, null);
    }

    public InputException(String message, @Nullable Parameter parameter) {
        super(message);
        this.parameter = parameter;
    }

    public @Nullable Parameter parameter() {
        return parameter;
    }
}
