package spectral.spark;

import java.io.IOException;
import java.io.Serializable;
import org.apache.spark.TaskContext;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.graph.Workers;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;

/**
 * What to ask for.
 *
 * @param certify whether to measure ε by passes over all the edges, and tighten until it holds
 * @param offHeapBytes the most that the driver, and each task, may hold off-heap
 */
public record SparkOptions(double epsilon, boolean certify, long seed, long offHeapBytes) implements Serializable {
    public static final long DEFAULT_OFF_HEAP_BYTES = 8L << 30;

    public SparkOptions {
        if (!(epsilon > 0 && epsilon < 1)) {
            throw new InputException("`epsilon` is " + epsilon + ", but must be above 0 and below 1.");
        }
    }

    /** Certified, and with the default limit. */
    public static SparkOptions of(double epsilon, long seed) {
        return new SparkOptions(epsilon, true, seed, DEFAULT_OFF_HEAP_BYTES);
    }

    /** Runs a task's work on its own thread, and frees its memory. */
    <T> T inTask(Work<T> work) throws IOException {
        TaskContext task = TaskContext.get();
        return run(
                1,
                new Progress() {
                    @Override
                    public void report(String stage, double fractionDone) {}

                    @Override
                    public void stopIfCancelled() {
                        task.killTaskIfInterrupted();
                    }
                },
                work);
    }

    <T> T onDriver(Work<T> work) throws IOException {
        return run(Runtime.getRuntime().availableProcessors(), Progress.NONE, work);
    }

    /** Work whose result is on the heap. */
    interface Work<T> {
        T apply(Job job) throws IOException;
    }

    private <T> T run(int threads, Progress progress, Work<T> work) throws IOException {
        MemoryBudget budget = new MemoryBudget(offHeapBytes, "Raise `offHeapBytes`, which is the job's --off-heap.");
        try (Workers workers = new Workers(threads);
                Job job = new Job(new Arena(budget), workers, progress)) {
            return work.apply(job);
        }
    }
}
