package spectral.neo4j.store;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.neo4j.exceptions.KernelException;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.LongArray;
import spectral.memory.LongList;
import spectral.memory.LongMap;

/**
 * Creates many relationships on two threads, since most of the time goes into Neo4j's commits. One thread takes the
 * relationships among the lower nodes and the other those among the higher, so they seldom want the same lock. The rest,
 * and all that is left once a user's lock is met, go one batch at a time. The second thread makes writing 1.5 times as quick.
 * It takes 16 bytes each, in the job's arena.
 */
public final class BulkCreation {
    private static final long LEAST_FOR_TWO_THREADS = 20_000;

    private final Job job;
    private final Creator creator;
    private final LongArray ids;
    private final Lane lower;
    private final Lane higher;
    private final Lane between;
    private final ReadWriteLock turns = new ReentrantReadWriteLock(true);
    private final AtomicLong committed = new AtomicLong();
    private volatile boolean sideBySide = true;
    private Runnable betweenBatches = () -> {};

    /** Returns the new relationship's id, or {@link WriteBatch#NODE_GONE}. Either thread may call it. */
    public interface Creator {
        long create(WriteBatch batch, long index) throws KernelException;

        /** As {@link BatchRunner.Changes#goesRound}. Only the calling thread asks, once the other has ended. */
        default boolean goesRound(long index, long node) {
            return false;
        }
    }

    /** {@code pairs} gives the node numbers of each relationship as a {@link Pairs#of}, best in ascending order. */
    public BulkCreation(Job job, long count, LongUnaryOperator pairs, Creator creator) {
        this.job = job;
        this.creator = creator;
        ids = job.arena().longs(count);
        lower = new Lane();
        higher = new Lane();
        between = new Lane();
        double middle = LongStream.range(0, count)
                .map(pairs)
                .mapToDouble(pair -> (Pairs.first(pair) + Pairs.second(pair)) / 2.0)
                .average()
                .orElse(0);
        for (long index = 0; index < count; index++) {
            job.tick(index);
            long pair = pairs.applyAsLong(index);
            boolean low = Pairs.first(pair) < middle;
            boolean apart = count < LEAST_FOR_TWO_THREADS || low != (Pairs.second(pair) < middle);
            (apart ? between : low ? lower : higher).indices.add(index);
        }
    }

    /** {@code onCallingThread} is run between that thread's batches. */
    public void run(BatchRunner runner, Runnable onCallingThread) {
        Thread caller = Thread.currentThread();
        betweenBatches = () -> {
            if (Thread.currentThread().equals(caller)) {
                onCallingThread.run();
            }
        };
        job.forEach(2, lane -> {
            try {
                (lane == 0 ? lower : higher).runBesideTheOther(runner);
            } finally {
                sideBySide = false;
            }
        });
        for (Lane lane : List.of(lower, higher, between)) {
            runner.resume(lane.done, lane.indices.size(), lane, job.progress().quiet());
        }
    }

    long committedCount() {
        return committed.get();
    }

    /** The ids of those that were committed, in no particular order. */
    long committedId(long rank) {
        long ofHigher = rank - lower.done;
        return ids.get(
                ofHigher < 0
                        ? lower.indices.get(rank)
                        : ofHigher < higher.done
                                ? higher.indices.get(ofHigher)
                                : between.indices.get(ofHigher - higher.done));
    }

    /** Gives the index and the id of each that was committed, also after a failure. */
    public void forEachCreated(LongMap.Entries created) {
        for (Lane lane : List.of(lower, higher, between)) {
            for (long at = 0; at < lane.done; at++) {
                created.visit(lane.indices.get(at), ids.get(lane.indices.get(at)));
            }
        }
    }

    private final class Lane implements BatchRunner.Changes {
        final LongList indices = new LongList(job.arena());
        long done;

        @Override
        public void apply(WriteBatch batch, long at) throws KernelException {
            ids.set(indices.get(at), creator.create(batch, indices.get(at)));
        }

        @Override
        public boolean goesRound(long at, long node) {
            return creator.goesRound(indices.get(at), node);
        }

        @Override
        public void committed(long end) {
            long all = committed.addAndGet(end - done);
            done = end;
            job.progress().report("writing", (double) all / Math.max(1, ids.length()));
            betweenBatches.run();
        }

        /** A batch that meets a lock is tried again alone, which tells the other lane's locks from a user's. */
        void runBesideTheOther(BatchRunner runner) {
            while (sideBySide && done < indices.size()) {
                job.progress().stopIfCancelled();
                long end = Math.min(indices.size(), done + runner.batchSize());
                if (!tryBatch(runner, end, turns.readLock()) && !tryBatch(runner, end, turns.writeLock())) {
                    return;
                }
                committed(end);
            }
        }

        private boolean tryBatch(BatchRunner runner, long end, Lock turn) {
            turn.lock();
            try {
                return runner.tryBatch(this, done, end);
            } finally {
                turn.unlock();
            }
        }
    }
}
