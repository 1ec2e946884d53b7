package spectral.neo4j.maintain;

import java.util.Objects;
import java.util.function.Supplier;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.Transaction;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SignedGraph;
import spectral.live.MatchedSample;
import spectral.memory.DoubleArray;
import spectral.memory.LongArray;
import spectral.memory.LongList;
import spectral.memory.LongMap;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.store.BatchPace;
import spectral.neo4j.store.BatchRunner;
import spectral.neo4j.store.BulkCreation;
import spectral.neo4j.store.WriteBatch;

/**
 * Knows which relationships of the output type are in the store, and writes the pairs that it is told have changed.
 * Whatever else turns up in that type is adopted if it can serve, and deleted if not.
 */
final class WrittenGraph {
    // In place of a relationship's id, for a change that has to wait for a lock.
    private static final long PUT_OFF = -2;

    private final Job job;
    private final MatchedSample sparsifier;
    private final Store store;
    // What others have done to the type.
    private final ChangeQueue tampering;
    private final NodeNumbers nodes;
    private final BatchRunner runner;
    private final BatchRunner firstRunner;
    private final Status status;
    // Both by folded pair of node numbers.
    private final LongMap ids;
    private LongMap due;
    // Id, source and target of each relationship that has to be looked at, and of each that has to go.
    private LongList suspects;
    private LongList strays;
    private boolean neverWritten = true;
    private final Detours detours = new Detours();

    WrittenGraph(Job job, MaintainedGraph graph, MatchedSample sparsifier, NodeNumbers nodes) {
        this.job = job;
        this.sparsifier = sparsifier;
        this.nodes = nodes;
        status = graph.status();
        CommitWatch watch = Objects.requireNonNull(graph.outputWatch());
        tampering = watch.queue();
        store = graph.host().open(watch.graph());
        WriteConfig output = Objects.requireNonNull(graph.config().output());
        Supplier<Transaction> transactions = () -> {
            Objects.requireNonNull(watch.writers()).add(Thread.currentThread());
            return graph.host().beginTx();
        };
        runner = new BatchRunner(transactions, output, BatchPace.background(System::nanoTime));
        firstRunner = new BatchRunner(transactions, output, BatchPace.firstResult(System::nanoTime));
        ids = new LongMap(job.arena());
        due = new LongMap(job.arena());
        suspects = new LongList(job.arena());
        strays = new LongList(job.arena());
    }

    void changed(long pair) {
        due.put(pair, 0);
    }

    private void suspect(long id, long source, long target) {
        suspects.add(id);
        suspects.add(source);
        suspects.add(target);
    }

    boolean isBehind() {
        return neverWritten
                || tampering.pendingSince(tampering.lastCut()) > 0
                || due.size() + suspects.size() + strays.size() > 0;
    }

    /** Looks at all that is stored, before the first update. The sparsifier takes on the weights that are near its own. */
    void survey(Job tracked) {
        tampering.reset();
        sparsifier.forEachEdge(
                0, sparsifier.numberLimit(), (first, second, weight) -> changed(Pairs.of(first, second)));
        try (store) {
            store.scan(tracked.quiet(), (id, source, target, weight) -> suspect(id, source, target));
        }
        examineSuspects(true);
    }

    void drainIfFilling() {
        if (tampering.isFilling()) {
            drain();
        }
    }

    /**
     * New relationships come before old ones go, so that readers in between see too much and not too little. Returns false if it had to
     * go round users' locks. {@code betweenBatches} may change the sparsifier.
     *
     * @param heldBack whether it may only take note of what is due
     */
    boolean update(Job tracked, boolean heldBack, Runnable betweenBatches) {
        ChangeQueue.Cut heard = drain();
        detours.beginWriteBack();
        if (!heldBack && isBehind()) {
            examineSuspects(false);
            try (Job scratch = tracked.scope()) {
                LongList pairs = takeDue(scratch);
                if (ids.size() == 0 && neverWritten && pairs.size() > 0) {
                    createAll(scratch, pairs, betweenBatches);
                } else if (neverWritten || pairs.size() > 0) {
                    runner.run(pairs.size(), new Difference(scratch, pairs, betweenBatches), tracked.progress());
                }
            }
            neverWritten = false;
            if (strays.size() > 0) {
                deleteStrays(tracked);
            }
        }
        if (!detours.hasPutOff()) {
            status.acknowledgeOutput(heard);
        }
        return !detours.hasPutOff();
    }

    private ChangeQueue.Cut drain() {
        return tampering.drainInto((id, source, target, oldWeight, newWeight) -> suspect(id, source, target));
    }

    private void deleteStrays(Job tracked) {
        LongList left = new LongList(job.arena());
        runner.run(
                strays.size() / 3,
                new BatchRunner.Changes() {
                    private long recorded;

                    @Override
                    public void apply(WriteBatch batch, long index) throws KernelException {
                        if (!isBlocked(index)) {
                            deleteStray(batch, 3 * index);
                        }
                    }

                    @Override
                    public void committed(long end) {
                        for (; recorded < end; recorded++) {
                            status.countWrites(isBlocked(recorded) ? 0 : 1);
                            for (int word = 0; word < 3 && isBlocked(recorded); word++) {
                                left.add(strays.get(3 * recorded + word));
                            }
                        }
                    }

                    @Override
                    public boolean goesRound(long index, long node) {
                        return detours.add(~index, node);
                    }

                    private boolean isBlocked(long index) {
                        return detours.blocks(~index, strays.get(3 * index + 1), strays.get(3 * index + 2));
                    }
                },
                tracked.progress());
        strays.close();
        strays = left;
    }

    /** The first result. The second thread reads a copy of the weights, so it needs nothing that commits may change. */
    private void createAll(Job scratch, LongList pairs, Runnable betweenBatches) {

        DoubleArray weights = scratch.arena().doubles(pairs.size());
        for (long index = 0; index < pairs.size(); index++) {
            weights.set(index, SignedGraph.signed(pairs.get(index), sparsifier.weight(pairs.get(index))));
        }
        BulkCreation creation = new BulkCreation(scratch, pairs.size(), pairs::get, new BulkCreation.Creator() {
            @Override
            public long create(WriteBatch batch, long index) throws KernelException {
                long first = nodes.id(Pairs.first(pairs.get(index)));
                long second = nodes.id(Pairs.second(pairs.get(index)));
                return detours.blocks(index, first, second)
                        ? PUT_OFF
                        : batch.create(Math.min(first, second), Math.max(first, second), weights.get(index));
            }

            @Override
            public boolean goesRound(long index, long node) {
                return detours.add(index, node);
            }
        });
        creation.run(firstRunner, betweenBatches);

        creation.forEachCreated((index, id) -> {
            status.countWrites(id == PUT_OFF ? 0 : 1);
            if (id == PUT_OFF) {
                changed(pairs.get(index));
            } else if (id != WriteBatch.NODE_GONE) {
                ids.put(pairs.get(index), id);
            }
        });
    }

    private LongList takeDue(Job scratch) {
        LongList pairs = new LongList(scratch.arena());
        due.forEach((pair, unused) -> {
            if (sparsifier.weight(pair) > 0) {
                pairs.add(pair);
            }
        });
        // Neighbouring nodes share pages, and a batch locks fewer of them.
        pairs.sort();
        due.forEach((pair, unused) -> {
            if (ids.get(pair) != LongMap.ABSENT && sparsifier.weight(pair) == 0) {
                pairs.add(pair);
            }
        });
        due.close();
        due = new LongMap(job.arena());
        return pairs;
    }

    private void deleteStray(WriteBatch batch, long at) throws KernelException {
        long pair = nodes.pairOf(strays.get(at + 1), strays.get(at + 2));
        if (pair == NodeNumbers.NO_PAIR
                || (ids.get(pair) != strays.get(at) && ids.get(Pairs.reversed(pair)) != strays.get(at))) {
            batch.delete(strays.get(at), strays.get(at + 1), strays.get(at + 2));
        }
    }

    private void examineSuspects(boolean adopting) {
        if (suspects.size() == 0) {
            return;
        }
        try (store) {

            for (long at = 0; at < suspects.size(); at += 3) {
                job.tick(at);
                if (isStray(suspects.get(at), suspects.get(at + 1), suspects.get(at + 2), adopting)) {
                    for (int word = 0; word < 3; word++) {
                        strays.add(suspects.get(at + word));
                    }
                }
            }
        }
        suspects.close();
        suspects = new LongList(job.arena());
    }

    /** Also brings what is known of the relationship's pair up to date. */
    private boolean isStray(long id, long source, long target, boolean adopting) {
        double found = store.weight(id, source, target);
        boolean exists = found != Changes.ABSENT;
        long positive = nodes.pairOf(source, target);
        if (positive == NodeNumbers.NO_PAIR) {
            return exists;
        }
        double stored = exists ? found : 0;
        // A relationship that already serves a pair goes on doing so, whatever its sign has been changed to.
        boolean negative = ids.get(Pairs.reversed(positive)) == id
                || (ids.get(positive) != id && stored < 0 && Changes.counts(stored));
        long pair = negative ? Pairs.reversed(positive) : positive;
        if (ids.get(pair) != id && ids.get(pair) != LongMap.ABSENT) {
            return exists;
        }
        double weight = SignedGraph.signed(pair, stored);
        if (exists) {
            ids.put(pair, id);
        } else {
            ids.remove(pair);
        }
        if (weight > 0 && (adopting ? sparsifier.adopt(pair, weight) : weight == sparsifier.weight(pair))) {
            due.remove(pair);
        } else {
            changed(pair);
        }
        return false;
    }

    /** A change that finds its node or relationship gone does nothing: the commit that removed it is in the queue. */
    private final class Difference implements BatchRunner.Changes {
        private final LongList pairs;
        private final LongArray resultingIds;
        private final Runnable betweenBatches;
        private long recorded;

        Difference(Job scratch, LongList pairs, Runnable betweenBatches) {
            this.betweenBatches = betweenBatches;
            this.pairs = pairs;
            resultingIds = scratch.arena().longs(pairs.size());
        }

        @Override
        public void apply(WriteBatch batch, long index) throws KernelException {
            long pair = pairs.get(index);
            long first = nodes.id(Pairs.first(pair));
            long second = nodes.id(Pairs.second(pair));
            long source = Math.min(first, second);
            long target = Math.max(first, second);
            double weight = sparsifier.weight(pair);
            long id = ids.get(pair);
            if (detours.blocks(index, source, target)) {
                id = PUT_OFF;
            } else if (id == LongMap.ABSENT) {
                id = weight == 0
                        ? WriteBatch.NODE_GONE
                        : batch.create(source, target, SignedGraph.signed(pair, weight));
            } else if (weight > 0) {
                batch.setWeight(id, source, target, SignedGraph.signed(pair, weight));
            } else {
                batch.delete(id, source, target);
            }
            resultingIds.set(index, id);
        }

        @Override
        public boolean goesRound(long index, long node) {
            return detours.add(index, node);
        }

        @Override
        public void committed(long end) {
            for (; recorded < end; recorded++) {
                long pair = pairs.get(recorded);
                status.countWrites(resultingIds.get(recorded) == PUT_OFF ? 0 : 1);
                if (resultingIds.get(recorded) == PUT_OFF) {
                    changed(pair);
                } else if (sparsifier.weight(pair) > 0 && resultingIds.get(recorded) != WriteBatch.NODE_GONE) {
                    ids.put(pair, resultingIds.get(recorded));
                } else {
                    ids.remove(pair);
                }
            }
            betweenBatches.run();
        }
    }
}
