package spectral.live;

import java.util.function.LongConsumer;
import spectral.graph.Job;
import spectral.memory.LongList;

/** The pairs that a round has to look at, with repeats. */
final class ChangedPairs implements LongConsumer {
    private final Job job;
    private LongList pairs;

    ChangedPairs(Job job) {
        this.job = job;
        pairs = new LongList(job.arena());
    }

    @Override
    public void accept(long pair) {
        pairs.add(pair);
    }

    void drainInto(LongConsumer work) {
        try (LongList taken = pairs) {
            pairs = new LongList(job.arena());
            for (long at = 0; at < taken.size(); at++) {
                job.tick(at);
                work.accept(taken.get(at));
            }
        }
    }
}
