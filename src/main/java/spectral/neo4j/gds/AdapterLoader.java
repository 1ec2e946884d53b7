package spectral.neo4j.gds;

import java.io.IOException;
import java.io.InputStream;

/** Defines the adapter's classes. The jar holds them as resources, since Neo4j would link them and warn without GDS. */
final class AdapterLoader extends ClassLoader {
    static final Catalog CATALOG = new AdapterLoader().newCatalog();

    private AdapterLoader() {
        super("spectral-gds", AdapterLoader.class.getClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".bytecode")) {
            if (in == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] bytecode = in.readAllBytes();
            return defineClass(name, bytecode, 0, bytecode.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    private Catalog newCatalog() {
        try {
            return loadClass("spectral.neo4j.gds.adapter.GdsCatalog")
                    .asSubclass(Catalog.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The plugin's jar has no usable adapter for GDS.", e);
        }
    }
}
