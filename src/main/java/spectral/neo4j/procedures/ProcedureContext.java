package spectral.neo4j.procedures;

import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.TerminationGuard;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.maintain.Maintenance;
import spectral.neo4j.runtime.Plugin;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphTokens;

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

    final InternalTransaction internal() {
        return (InternalTransaction) transaction;
    }

    final KernelTransaction kernel() {
        return internal().kernelTransaction();
    }

    final Maintenance maintenance() {
        return ((GraphDatabaseAPI) database).getDependencyResolver().resolveDependency(Maintenance.class);
    }

    final GraphSource source(GraphConfig graph) {
        String maintained = graph.maintained();
        return maintained == null
                ? GraphTokens.resolve(kernel().tokenRead(), graph)
                : maintenance().source(maintained);
    }

    final String user() {
        return kernel().securityContext().subject().executingUser();
    }
}
