package spectral.neo4j.call;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.PermissionState;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.api.security.OverriddenAccessMode;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.TerminationGuard;
import spectral.graph.InputException;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphKind;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.gds.CatalogSource;
import spectral.neo4j.gds.Gds;
import spectral.neo4j.maintain.Maintenance;
import spectral.neo4j.runtime.NodeDeletions;
import spectral.neo4j.runtime.OutputTypes;
import spectral.neo4j.runtime.Plugin;
import spectral.neo4j.store.CallersInput;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.GraphWriter;
import spectral.neo4j.store.Rights;

/** The database and the user of one call, and the graphs that its keys name there. */
public record CallContext(
        Plugin plugin, GraphDatabaseService database, Transaction transaction, TerminationGuard terminationGuard) {

    public InternalTransaction internal() {
        return (InternalTransaction) transaction;
    }

    public KernelTransaction kernel() {
        return internal().kernelTransaction();
    }

    /** A sparsifier is made from the whole store, whatever its reader may see of that. */
    public Maintenance maintenance() {
        if (!isAdministrator()) {
            throw new InputException(
                    "A maintained sparsifier holds data from the whole database, so using one takes the privilege"
                            + " EXECUTE ADMIN PROCEDURES. Ask for that, or for a role of yours to be among its `readers`, or read its written relationships.");
        }
        return part(Maintenance.class);
    }

    /** The same for reading one graph, which its {@code readers} may do too. */
    public Maintenance maintenanceFor(String name) {
        return part(Maintenance.class).isReadBy(name, kernel().securityContext().roles())
                ? part(Maintenance.class)
                : maintenance();
    }

    boolean readsFullGraph(GraphConfig graph) {
        String name = graph.maintained();
        if (name == null || graph.full() != null) {
            return Boolean.TRUE.equals(graph.full());
        }
        MaintainConfig defined = maintenanceFor(name).config(name);
        return !defined.sparsify()
                || switch (graph.needs().maintained()) {
                    case FULL -> true;
                    case FULL_IF_HELD ->
                        defined.holdsGraph() && GraphKind.of(defined.graph()).meets(graph.needs());
                    case SAMPLE_IF_ANY -> false;
                };
    }

    NodeDeletions deletions() {
        return part(NodeDeletions.class);
    }

    public GraphSource source(GraphConfig graph) {
        return source(graph, List.of());
    }

    /** In the store, {@code '*'} leaves out these types and all that Spectral is writing or maintaining. */
    public GraphSource source(GraphConfig graph, List<String> leftOut) {
        if (graph.graphName() != null) {
            return catalogSource(graph, leftOut);
        }
        String maintained = graph.maintained();
        if (graph.needs().abilities().contains(GraphNeeds.Ability.EDGES)
                || graph.needs().sparsifies()) {
            requireEdgesVisible(graph, "This procedure");
        }
        if (maintained != null && readsFullGraph(graph)) {
            return maintenanceFor(maintained).fullGraph(maintained, graph, terminationGuard::check);
        }
        if (maintained != null) {
            if (maintenanceFor(maintained).config(maintained).graph().signed() && !graph.signed()) {
                throw new InputException("The maintained sparsifier '" + maintained + "' has negative weights."
                        + graph.cureForNegativeWeight(" Maintain one of their abs() for this call"));
            }
            return maintenanceFor(maintained).source(maintained);
        }
        Predicate<String> isLeftOut = type -> leftOut.contains(type)
                || plugin.outputTypes().isBeingWritten(database.databaseName(), type)
                || !Rights.seesType(kernel(), kernel().tokenRead().relationshipType(type));
        return GraphTokens.resolve(
                kernel().tokenRead(), GraphTokens.spellOut(GraphTokens.namesOf(database), graph, isLeftOut));
    }

    public CatalogSource catalogSource(GraphConfig graph) {
        return catalogSource(graph, List.of());
    }

    /** For a result that gives the edges of a maintained graph away, which being one of its {@code readers} does not allow. */
    public void requireEdgesVisible(GraphConfig graph, String subject) {
        String name = graph.maintained();
        if (name != null
                && !isAdministrator()
                && !Rights.seesRelationships(kernel(), maintenanceFor(name).input(name))) {
            throw new InputException(
                    subject + " would show the edges of '" + name
                            + "', but your roles may not read its relationships or their properties. Ask for that privilege, or call spectral.recommend or spectral.related with their defaults.");
        }
    }

    /** A held graph has added up parallel relationships, and dropped those of length 0, so lengths come from the store. */
    public GraphSource sourceOfLengths(GraphConfig graph) {
        String name = graph.maintained();
        if (name == null) {
            return source(graph);
        }
        MaintainConfig defined = maintenanceFor(name).config(name);
        if (!readsFullGraph(graph) || defined.graph().cooccurrence() != null) {
            throw new InputException("A spanner takes weights for lengths, but those of the sample of '" + name
                    + "' are raised to stand for other edges. "
                    + (defined.holdsGraph() && defined.graph().cooccurrence() == null
                            ? "Remove `full`."
                            : "Give `relationshipTypes` in place of `maintained`."));
        }
        if (!defined.holdsGraph()) {
            return source(graph);
        }
        requireEdgesVisible(graph, "This procedure");
        return maintenanceFor(name).input(name).asLengths();
    }

    /** The keys that select the graph, which for a maintained one are those of its start. */
    public GraphConfig definition(GraphConfig graph) {
        String name = graph.maintained();
        return name == null ? graph : maintenanceFor(name).config(name).graph();
    }

    /** The stored relationships behind a source, as this call's transaction sees them. Null for a GDS graph. */
    public @Nullable CallersInput callersInput(GraphSource source, GraphConfig graph) {
        String name = graph.maintained();
        GraphSource stored = name == null ? source : maintenanceFor(name).input(name);
        return stored instanceof GraphTokens tokens ? new CallersInput(kernel(), tokens) : null;
    }

    private CatalogSource catalogSource(GraphConfig graph, List<String> leftOut) {
        String name = Objects.requireNonNull(graph.graphName());
        if (isAdministrator() && maintenance().has(name) && !Gds.has(user(), database.databaseName(), name)) {
            throw new InputException("`graphName` takes a Graph Data Science (GDS) graph, but '" + name
                    + "' is a maintained sparsifier. Give it as `maintained`.");
        }
        return Gds.open(user(), database.databaseName(), graph, leftOut);
    }

    /** Checks that the call may write to this type, and keeps other writers out of it. */
    public OutputTypes.Lease claimOutput(GraphConfig input, WriteConfig output) {
        output.requirePlainType();
        OutputTypes.Lease lease = plugin.outputTypes().lease(database.databaseName(), output.type(), "another call");
        try {
            if (input.maintained() != null) {
                maintenanceFor(input.maintained()).requireNoInput(output.type());
            }
            if (input.graphName() != null) {
                catalogSource(input).requireNoInput(output.type());
            }
            GraphWriter.requireWritable(kernel(), output);
            return lease;
        } catch (RuntimeException refused) {
            lease.close();
            throw refused;
        }
    }

    long idOf(String elementId) {
        try {
            return internal().elementIdMapper().nodeId(elementId);
        } catch (RuntimeException notOurs) {
            throw new InputException("'" + elementId + "' is not the element id of a node in this database.");
        }
    }

    public String user() {
        return kernel().securityContext().subject().executingUser();
    }

    /** As for Neo4j's own check, boosting a procedure stands in for the privilege, unless that is denied outright. */
    private boolean isAdministrator() {
        AccessMode mode = kernel().securityContext().mode();
        PermissionState privilege = mode.allowExecuteAdminProcedures();
        return privilege.allowsAccess()
                || (privilege != PermissionState.EXPLICIT_DENY && mode instanceof OverriddenAccessMode);
    }

    public <T> T part(Class<T> type) {
        return ((GraphDatabaseAPI) database).getDependencyResolver().resolveDependency(type);
    }
}
