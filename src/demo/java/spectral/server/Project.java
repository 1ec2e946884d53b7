package spectral.server;

import java.nio.file.Path;

/** The places that Maven passes in as system properties. */
public final class Project {
    private Project() {}

    /** The built plugin. */
    public static Path jar() {
        return required("spectral.jar");
    }

    /** The build folder, where everything generated goes. */
    public static Path target() {
        return root().resolve("target");
    }

    public static Path root() {
        return Path.of(System.getProperty("spectral.root", System.getProperty("basedir", "")))
                .toAbsolutePath()
                .normalize();
    }

    static Path maven() {
        boolean windows = System.getProperty("os.name", "").startsWith("Windows");
        return required("maven.home").resolve("bin").resolve(windows ? "mvn.cmd" : "mvn");
    }

    private static Path required(String property) {
        String value = System.getProperty(property, "");
        if (value.isEmpty()) {
            throw new ServerException("The system property " + property + " is not set. Run this through Maven.");
        }
        return Path.of(value).toAbsolutePath();
    }
}
