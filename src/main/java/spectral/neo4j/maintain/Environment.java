package spectral.neo4j.maintain;

import org.neo4j.graphdb.GraphDatabaseService;
import spectral.neo4j.runtime.Plugin;

/** What the sparsifiers of one database share. */
record Environment(
        Plugin plugin, GraphDatabaseService database, CommitListener listener, Storage storage, long queueLimit) {}
