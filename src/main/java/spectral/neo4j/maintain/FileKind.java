package spectral.neo4j.maintain;

import java.io.IOException;

/** The kinds of stored file. Each has its own version, and opens all of its earlier ones. */
enum FileKind {
    DEFINITION(".definition", 4),
    CHECKPOINT(".checkpoint", 3),
    COMMUNITIES(".communities", 1);

    private final String suffix;
    private final int version;

    FileKind(String suffix, int version) {
        this.suffix = suffix;
        this.version = version;
    }

    String suffix() {
        return suffix;
    }

    /** The one that this release writes. */
    int version() {
        return version;
    }

    void requireKnown(int stored) throws IOException {
        if (stored < 1 || stored > version) {
            throw new IOException("Its format is unknown to this release.");
        }
    }
}
