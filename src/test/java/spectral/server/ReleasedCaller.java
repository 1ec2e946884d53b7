package spectral.server;

import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import spectral.neo4j.procedures.MeasuredSummary;
import spectral.neo4j.procedures.ProcedureContext;
import spectral.neo4j.procedures.SparsifyProcedures;

/** Another plugin, which calls a procedure's class and links to its row as code compiled against the release does. */
public class ReleasedCaller extends ProcedureContext {
    /** What it read. */
    public record Row(long edgeCount) {}

    @Procedure(name = "test.releasedEdgeCount", mode = Mode.READ)
    public Stream<Row> edgeCount(@Name("config") Map<String, Object> config) throws Throwable {
        SparsifyProcedures procedures = new SparsifyProcedures();
        procedures.plugin = plugin;
        procedures.database = database;
        procedures.transaction = transaction;
        procedures.terminationGuard = terminationGuard;
        MeasuredSummary summary = procedures.stats(config).findFirst().orElseThrow();
        return Stream.of(new Row((long) MethodHandles.lookup()
                .findGetter(MeasuredSummary.class, "edgeCount", long.class)
                .invoke(summary)));
    }
}
