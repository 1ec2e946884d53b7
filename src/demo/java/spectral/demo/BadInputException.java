package spectral.demo;

/** A fault in the user's file or options. Its message is complete, so it is shown without a stack trace. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    static BadInputException atLine(long line, String problem) {
        return new BadInputException("line " + line + ": " + problem);
    }
}
