package spectral.neo4j.gds;

import java.util.Map;

/** The GDS graph catalog, in plain types. */
public interface Catalog {
    /** By name, and without those of other users, even for an administrator. */
    Map<String, CatalogGraph> graphsOf(String user, String database);
}
