package spectral.graph;

import java.util.function.IntConsumer;
import spectral.memory.Arena;

/**
 * What an algorithm runs with. Its result lives in the job's arena; its temporaries live in a {@link #scope}. Closing
 * a job closes its arena, and leaves the threads to whoever made them.
 */
public record Job(Arena arena, Workers workers, Progress progress) implements AutoCloseable {
    private static final long STEPS_PER_CHECK = 1 << 14;

    public Job scope() {
        return new Job(arena.child(), workers, progress);
    }

    /** The same job, for a step that takes its progress from one fraction to another. */
    public Job part(double from, double to) {
        return new Job(arena, workers, progress.part(from, to));
    }

    /** The same job, for steps that repeat too often to report. They can still be cancelled. */
    public Job quiet() {
        return new Job(arena, workers, progress.quiet());
    }

    public void forEach(int count, IntConsumer task) {
        workers.forEach(count, index -> {
            progress.stopIfCancelled();
            task.accept(index);
        });
    }

    /** For a counting loop: looks for cancellation now and then. */
    public void tick(long step) {
        if ((step & (STEPS_PER_CHECK - 1)) == 0) {
            progress.stopIfCancelled();
        }
    }

    @Override
    public void close() {
        arena.close();
    }
}
