package spectral.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarOutputStream;
import java.util.zip.ZipEntry;
import org.neo4j.kernel.extension.ExtensionFactory;

/** Packs a class of a test or benchmark, with its nested classes, as a second plugin. */
public final class ExtraPlugin {
    private ExtraPlugin() {}

    public static Path of(Class<?> type) throws IOException {
        Path jar = Project.target().resolve(type.getSimpleName() + ".jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (Class<?> member : type.getNestMembers()) {
                String file = member.getName().replace('.', '/') + ".class";
                out.putNextEntry(new ZipEntry(file));
                try (InputStream in = type.getResourceAsStream("/" + file)) {
                    in.transferTo(out);
                }
            }
            if (ExtensionFactory.class.isAssignableFrom(type)) {
                out.putNextEntry(new ZipEntry("META-INF/services/" + ExtensionFactory.class.getName()));
                out.write(type.getName().getBytes(UTF_8));
            }
        }
        return jar;
    }
}
