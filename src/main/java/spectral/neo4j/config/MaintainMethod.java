package spectral.neo4j.config;

import java.util.Locale;

/** The values of {@code method} in {@code spectral.maintain.start}. */
public enum MaintainMethod {
    SKETCH,
    BUNDLE,
    RESISTANCE;

    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
