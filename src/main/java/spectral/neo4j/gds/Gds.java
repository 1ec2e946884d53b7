package spectral.neo4j.gds;

import java.net.URL;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.neo4j.config.GraphConfig;

/** The way in to Graph Data Science, safe to call when it is not installed. */
public final class Gds {
    static final @Nullable URL CATALOG_CLASS =
            Gds.class.getResource("/org/neo4j/gds/core/loading/GraphStoreCatalog.class");
    private static final boolean INSTALLED = CATALOG_CLASS != null;

    private Gds() {}

    public static boolean isInstalled() {
        return INSTALLED;
    }

    public static boolean has(String user, String database, String graphName) {
        return INSTALLED && graphsOf(user, database).containsKey(graphName);
    }

    /** What {@code config} selects from the user's graph of its {@code graphName}. */
    public static CatalogSource open(String user, String database, GraphConfig config, List<String> leftOut) {
        if (!INSTALLED) {
            throw new InputException("`graphName` and `mutate` need the Graph Data Science (GDS) plugin, which is not"
                    + " installed. Put it in the server's plugins folder, or read the store with `relationshipTypes`"
                    + " and use `stream` or `write`.");
        }
        String name = Objects.requireNonNull(config.graphName());
        Map<String, CatalogGraph> graphs = graphsOf(user, database);
        CatalogGraph graph = graphs.get(name);
        if (graph == null) {
            throw Absent.name("Your GDS catalog for the database `" + database + "`", "graph", name, graphs.keySet());
        }
        return new CatalogSource(Selection.of(LinkageGuard.around(CatalogGraph.class, graph), name, config, leftOut));
    }

    private static Map<String, CatalogGraph> graphsOf(String user, String database) {
        return LinkageGuard.run(() -> AdapterLoader.CATALOG.graphsOf(user, database));
    }
}
