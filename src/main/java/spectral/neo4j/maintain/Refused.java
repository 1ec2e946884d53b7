package spectral.neo4j.maintain;

import org.jspecify.annotations.Nullable;

/** Something that was asked of a maintained graph does not fit. The graph goes on as it was. */
final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refused(@Nullable String reason) {
        super(reason, null, false, false);
    }
}
