package spectral.neo4j.procedures;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.procedure.Admin;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import spectral.graph.InputException;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.MemoryNeed;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.Literals;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.RunConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.maintain.StatusRow;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.GraphWriter;
import spectral.neo4j.store.ProjectedGraph;
import spectral.sparsify.Measurement;
import spectral.sparsify.Verification;

/** {@code spectral.maintain.*}. */
public final class MaintainProcedures extends ProcedureContext {
    private static final int LONGEST_NAME = 1000;
    private static final double LONGEST_TIMEOUT_SECONDS = 1e9;

    /** The verdict on a maintained sparsifier. A graph with none has NaN for its measurement. */
    public record AuditRow(boolean exact, double epsilon, double lambdaMin, double lambdaMax) {}

    @Admin
    @NotThreadSafe
    @Procedure(name = "spectral.maintain.start", mode = Mode.WRITE)
    @Description("Builds a sparsifier, writes it, and from then on keeps it current as transactions commit.")
    public Stream<StatusRow> start(@Name("name") @Nullable String name, @Name("config") Map<String, Object> map) {
        MaintainConfig config = MaintainConfig.read(new ConfigReader(map, MaintainConfig.KEYS));
        requireChangeAllowed();
        WriteConfig output = config.output();
        if (output != null) {
            output.requirePlainType();
            context().maintenance().requireNoInput(output.type());
        }
        Runnable checkOutput = () -> {
            if (output != null) {
                context().maintenance().requireNoInput(output.type());
                GraphWriter.requireWritable(context().kernel(), output);
            }
        };
        return Stream.of(context()
                .maintenance()
                .start(valid(name), config, context().user(), checkOutput, terminationGuard::check));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.maintain.list", mode = Mode.READ)
    @Description("Returns the status of one maintained sparsifier, or of all.")
    public Stream<StatusRow> list(@Name(value = "name", defaultValue = "null") @Nullable Object name) {
        return name == null
                ? context().maintenance().list().stream()
                : Stream.of(context().maintenance().status(valid(name)));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.maintain.await", mode = Mode.READ)
    @Description("Waits until a maintained sparsifier reflects every transaction committed before the call.")
    public Stream<StatusRow> await(
            @Name("name") @Nullable String name,
            @Name(value = "timeoutSeconds", defaultValue = "300") @Nullable Number timeoutSeconds) {
        double seconds = timeoutSeconds == null ? 300 : timeoutSeconds.doubleValue();
        if (!(seconds >= 0)) {
            throw new InputException("`timeoutSeconds` is " + timeoutSeconds + ", but must be a number of at least 0.");
        }
        requireNothingUncommitted();
        Duration timeout = Duration.ofMillis((long) (1000 * Math.min(seconds, LONGEST_TIMEOUT_SECONDS)));
        return Stream.of(context().maintenance().await(valid(name), timeout, terminationGuard::check));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.maintain.audit", mode = Mode.READ)
    @Description("Reads the store, says whether a maintained sparsifier stands for exactly what is stored, and"
            + " measures its epsilon.")
    public Stream<AuditRow> audit(@Name("name") @Nullable String given) {
        String name = valid(given);
        MaintainConfig config = context().maintenance().config(name);
        requireNothingUncommitted();
        try (Call call = new Call(context(), "spectral.maintain.audit", config.run())) {
            boolean exact = context().maintenance().isExact(name, terminationGuard::check);
            if (!config.sparsify()) {
                return Stream.of(new AuditRow(exact, Double.NaN, Double.NaN, Double.NaN));
            }
            context()
                    .maintenance()
                    .await(name, Duration.ofSeconds((long) LONGEST_TIMEOUT_SECONDS), terminationGuard::check);
            WriteConfig output = config.output();
            GraphSource sparsifier = output == null
                    ? context().maintenance().source(name)
                    : GraphTokens.ofMaintained(
                            GraphTokens.namesOf(database),
                            output.asGraph(config.graph().signed()));
            List<ProjectedGraph> read = call.read(
                    List.of(context().maintenance().input(name), sparsifier), config.graph(), MemoryNeed.READING_ONLY);
            Measurement measured = call.compute(job -> Verification.measure(
                    job,
                    read.get(0).operator(),
                    read.get(1).operator().equivalent(),
                    config.run().seed()));
            return Stream.of(new AuditRow(exact, measured.epsilon(), measured.lambdaMin(), measured.lambdaMax()));
        }
    }

    @Admin
    @NotThreadSafe
    @Procedure(name = "spectral.maintain.rebuild", mode = Mode.WRITE)
    @Description("Builds a maintained sparsifier again from the store.")
    public Stream<StatusRow> rebuild(@Name("name") @Nullable String name) {
        requireChangeAllowed();
        return Stream.of(context().maintenance().rebuild(valid(name), terminationGuard::check));
    }

    @Admin
    @NotThreadSafe
    @Procedure(name = "spectral.maintain.drop", mode = Mode.WRITE)
    @Description("Stops maintaining a sparsifier, frees its memory and deletes its relationships, unless"
            + " keepRelationships is true.")
    public Stream<StatusRow> drop(
            @Name("name") @Nullable String given,
            @Name(value = "config", defaultValue = "{}") Map<String, Object> map) {
        boolean keep = new ConfigReader(map, List.of(List.of("keepRelationships"))).flag("keepRelationships", false);
        String name = valid(given);
        RunConfig run = context().maintenance().config(name).run();
        requireChangeAllowed();
        return Stream.of(context().maintenance().drop(name, output -> {
            if (!keep) {
                try (Call call = new Call(context(), "spectral.maintain.drop", run)) {
                    call.output().erase(output);
                }
            }
        }));
    }

    private void requireChangeAllowed() {
        GraphWriter.requireWriteAccess(context().kernel());
        requireNothingUncommitted();
    }

    private void requireNothingUncommitted() {
        if (GraphWriter.hasUncommittedWork(context().kernel())) {
            throw new InputException("This call would wait for its own transaction, which has uncommitted changes or"
                    + " locks. Commit first, and make the call in a new transaction.");
        }
    }

    /** Takes any value, because Neo4j can default only such an argument to null. */
    private static String valid(@Nullable Object given) {
        if ((given instanceof Character letter ? letter.toString() : given) instanceof String name
                && !name.isBlank()
                && name.length() <= LONGEST_NAME
                && name.indexOf(0) < 0) {
            return name;
        }
        throw new InputException("`name` is " + Literals.show(given) + ", but must be a string that is not empty, of at"
                + " most " + LONGEST_NAME + " characters and with no NUL.");
    }
}
