package spectral.neo4j.gds.adapter;

import java.util.HashMap;
import java.util.Map;
import org.neo4j.gds.api.DatabaseId;
import org.neo4j.gds.core.loading.GraphStoreCatalog;
import org.neo4j.gds.core.loading.GraphStoreCatalogEntry;
import spectral.neo4j.gds.Catalog;
import spectral.neo4j.gds.CatalogGraph;

/** The catalog of the installed GDS. */
public final class GdsCatalog implements Catalog {
    @Override
    public Map<String, CatalogGraph> graphsOf(String user, String database) {
        DatabaseId id = DatabaseId.of(database);
        Map<String, CatalogGraph> graphs = new HashMap<>();
        for (GraphStoreCatalogEntry entry : GraphStoreCatalog.getGraphStores(user, id)) {
            graphs.put(
                    entry.config().graphName(),
                    new GdsGraph(user, id, entry.graphStore(), new GdsNodes(entry.graphStore()), GdsLineage.of(entry)));
        }
        return graphs;
    }
}
