package spectral.testing;

import java.util.function.Consumer;
import java.util.function.Function;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.graph.Workers;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;

/** Runs test code in a job of its own. */
public final class Jobs {
    private Jobs() {}

    public static void run(Consumer<Job> work) {
        call(job -> {
            work.accept(job);
            return true;
        });
    }

    public static <T> T call(Function<Job, T> work) {
        return call(2, work);
    }

    public static <T> T call(int threads, Function<Job, T> work) {
        try (Workers workers = new Workers(threads);
                Job job = new Job(new Arena(new MemoryBudget(4L << 30, "")), workers, Progress.NONE)) {
            return work.apply(job);
        }
    }
}
