package spectral.neo4j.procedures;

import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.TerminationGuard;
import spectral.neo4j.call.CallContext;
import spectral.neo4j.runtime.Plugin;

/** What Neo4j injects into every procedure class. All of it is allowed in a sandboxed procedure. */
public abstract class ProcedureContext {
    @Context
    public Plugin plugin;

    @Context
    public GraphDatabaseService database;

    @Context
    public Transaction transaction;

    @Context
    public TerminationGuard terminationGuard;

    protected final CallContext context() {
        return new CallContext(plugin, database, transaction, terminationGuard);
    }
}
