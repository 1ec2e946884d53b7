package spectral.neo4j.procedures;

import java.util.stream.Stream;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import spectral.linalg.Kernels;
import spectral.neo4j.gds.Gds;
import spectral.neo4j.runtime.Plugin;
import spectral.neo4j.runtime.TrackedJob;

/** {@code spectral.listProgress} and {@code spectral.info}. */
public final class HousekeepingProcedures extends ProcedureContext {
    private static final int BAR_WIDTH = 10;

    /** One running job. */
    public record ProgressRow(
            String jobId, String taskName, String progress, String progressBar, String elapsedTime, String stage) {}

    /** The plugin's state. */
    public record InfoRow(
            String version, String kernels, boolean gdsAvailable, long offHeapBytes, long offHeapLimitBytes) {}

    @NotThreadSafe
    @Procedure(name = "spectral.listProgress", mode = Mode.READ)
    @Description(
            "Lists the Spectral jobs that the current user is running in this database, and how far each has come.")
    public Stream<ProgressRow> listProgress() {
        String user = context().user();
        return plugin.jobs().list().stream()
                .filter(job -> job.origin().database().equals(database.databaseName())
                        && job.origin().user().equals(user))
                .map(HousekeepingProcedures::progressRow);
    }

    @Procedure(name = "spectral.info", mode = Mode.READ)
    @Description("Returns Spectral's version, the numeric kernels in use, and its off-heap memory and limit.")
    public Stream<InfoRow> info() {
        return Stream.of(new InfoRow(
                Plugin.version(),
                Kernels.ACTIVE.description(),
                Gds.isInstalled(),
                plugin.budget().heldBytes(),
                plugin.budget().limitBytes()));
    }

    private static ProgressRow progressRow(TrackedJob job) {
        int percent = job.percentDone();
        int filled = percent * BAR_WIDTH / 100;
        String bar = "[" + "#".repeat(filled) + "~".repeat(BAR_WIDTH - filled) + "]";
        String elapsed = job.elapsed().toMillis() / 100 / 10.0 + " seconds";
        return new ProgressRow(job.id(), job.origin().task(), percent + "%", bar, elapsed, job.stage());
    }
}
