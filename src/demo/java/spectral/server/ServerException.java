package spectral.server;

/** The server could not be assembled, started or stopped. The message says why, and which log tells more. */
public final class ServerException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ServerException(String message) {
        super(message);
    }

    ServerException(String message, Exception cause) {
        super(message + ": " + cause, cause);
    }
}
