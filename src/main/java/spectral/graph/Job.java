package spectral.graph;

import java.util.function.IntConsumer;
import spectral.memory.Arena;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongArray;
import spectral.memory.OffHeapArray;

/**
 * What an algorithm runs with. Its result lives in the job's arena; its temporaries live in a {@link #scope}. Closing
 * a job closes its arena, and leaves the threads to whoever made them.
 */
public record Job(Arena arena, Workers workers, Progress progress) implements AutoCloseable {
    private static final long STEPS_PER_CHECK = 1 << 14;
    private static final long RANGE = 1 << 15;
    private static final int TASKS_PER_CHECK = 16;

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

    /** A large array in the job's arena, which all threads fill with zeros. */
    public IntArray ints(long length) {
        return sized(arena.ints(0), length);
    }

    public LongArray longs(long length) {
        return sized(arena.longs(0), length);
    }

    public DoubleArray doubles(long length) {
        return sized(arena.doubles(0), length);
    }

    private <A extends OffHeapArray> A sized(A array, long length) {
        array.resize(length, workers::forEach);
        return array;
    }

    public void forEach(int count, IntConsumer task) {
        workers.forEach(count, index -> {
            progress.stopIfCancelled();
            task.accept(index);
        });
    }

    /** The same for short tasks that never wait, which gain nothing from more threads than there are free cores. */
    public void forEachOnCores(int count, IntConsumer task) {
        workers.forEachOnCores(count, index -> {
            // Asking costs as much as a short task.
            if (index % TASKS_PER_CHECK == 0) {
                progress.stopIfCancelled();
            }
            task.accept(index);
        });
    }

    /** Work on the indices from {@code from} up to {@code to}. */
    public interface Range {
        void visit(long from, long to);
    }

    /** Covers 0 up to {@code count} in ranges that do not depend on the threads. */
    public void forEachRange(long count, Range range) {
        forEach(
                Math.toIntExact((count + RANGE - 1) / RANGE),
                index -> range.visit(index * RANGE, Math.min(count, (index + 1) * RANGE)));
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
