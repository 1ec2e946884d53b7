package spectral.neo4j.maintain;

import java.util.List;
import java.util.function.LongConsumer;
import org.neo4j.exceptions.KernelException;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.token.TokenHolders;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.LongArray;
import spectral.memory.LongList;
import spectral.memory.LongMap;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.store.BatchPace;
import spectral.neo4j.store.BatchRunner;
import spectral.neo4j.store.Cursors;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.RelationshipScan;
import spectral.neo4j.store.WeightReader;
import spectral.neo4j.store.WriteBatch;

/**
 * Knows which relationships of the output type are in the store, and writes only their difference from the sparsifier.
 * Whatever else turns up in that type is adopted if it can serve, and deleted if not.
 */
final class WrittenGraph {
    private static final long NO_PAIR = -1;

    private final Job job;
    private final WriteConfig output;
    private final double tolerance;
    private final StoreView store;
    private final TokenHolders names;
    private final NodeNumbers nodes;
    private final BatchRunner runner;
    private final LongConsumer countWrites;

    // Both by pair of node numbers.
    private final LongMap ids;
    private final LongMap weights;

    // Id, source and target of each relationship that has to be looked at.
    private LongList suspects;
    private boolean surveyed;

    WrittenGraph(
            Job job,
            WriteConfig output,
            double epsilon,
            Environment environment,
            NodeNumbers nodes,
            LongConsumer countWrites) {
        this.job = job;
        this.output = output;
        // A stored weight may lag by this share, for which the sampling rate leaves room.
        tolerance = Math.min(0.5, epsilon) / 10;
        store = new StoreView(environment);
        names = GraphTokens.namesOf(environment.database());
        this.nodes = nodes;
        runner = new BatchRunner(environment.database()::beginTx, output, BatchPace.background(System::nanoTime));
        this.countWrites = countWrites;
        ids = new LongMap(job.arena());
        weights = new LongMap(job.arena());
        suspects = new LongList(job.arena());
    }

    void suspect(long id, long source, long target) {
        suspects.add(id);
        suspects.add(source);
        suspects.add(target);
    }

    boolean hasSuspects() {
        return suspects.size() > 0;
    }

    /** New relationships come before old ones go, so that readers in between see too much and not too little. */
    void update(Job tracked, Graph sparsifier) {
        try (Job scratch = tracked.scope()) {
            boolean first = !surveyed;
            LongList strays = examineSuspects(scratch);
            LongList pairs = changedPairs(scratch, sparsifier);
            if (first || pairs.size() > 0) {
                runner.run(pairs.size(), new Difference(scratch, sparsifier, pairs), tracked.progress());
            }
            if (strays.size() > 0) {
                runner.run(
                        strays.size() / 3, (batch, index) -> deleteStray(batch, strays, 3 * index), tracked.progress());
                countWrites.accept(strays.size() / 3);
            }
        }
    }

    private void deleteStray(WriteBatch batch, LongList strays, long at) throws KernelException {
        long pair = pairOf(strays.get(at + 1), strays.get(at + 2));
        if (pair == NO_PAIR || ids.get(pair) != strays.get(at)) {
            batch.delete(strays.get(at), strays.get(at + 1), strays.get(at + 2));
        }
    }

    private LongList examineSuspects(Job scratch) {
        LongList strays = new LongList(scratch.arena());
        if (surveyed && !hasSuspects()) {
            return strays;
        }
        try (store) {
            GraphTokens tokens = GraphTokens.ofMaintained(names, output.asGraph());
            if (!surveyed) {
                RelationshipScan.Visitor all = (cursors, found) -> suspect(
                        found.relationshipReference(), found.sourceNodeReference(), found.targetNodeReference());
                new RelationshipScan(scratch.part(0, 0), store.kernel(), tokens.types()).run(List.of(all));
                surveyed = true;
            }
            WeightReader reader = new WeightReader(tokens);
            for (long at = 0; at < suspects.size(); at += 3) {
                scratch.tick(at);
                if (isStray(suspects.get(at), suspects.get(at + 1), suspects.get(at + 2), tokens, reader)) {
                    for (int word = 0; word < 3; word++) {
                        strays.add(suspects.get(at + word));
                    }
                }
            }
        }
        suspects.close();
        suspects = new LongList(job.arena());
        return strays;
    }

    /** Also brings what is known of the relationship's pair up to date. */
    private boolean isStray(long id, long source, long target, GraphTokens tokens, WeightReader reader) {
        Cursors cursors = store.cursors();
        RelationshipScanCursor found = cursors.relationship();
        boolean exists = cursors.seek(id) && tokens.hasType(found.type()) && cursors.joins(source, target);
        long pair = pairOf(source, target);
        if (pair == NO_PAIR || (ids.get(pair) != id && ids.get(pair) != LongMap.ABSENT)) {
            return exists;
        }
        if (exists) {
            record(pair, id, store.weight(reader, found));
        } else {
            forget(pair);
        }
        return false;
    }

    private LongList changedPairs(Job scratch, Graph sparsifier) {
        LongList pairs = new LongList(scratch.arena());
        sparsifier.forEachEdge(scratch, (source, target, weight) -> {
            long pair = Hashing.pair(source, target);
            long stored = weights.get(pair);
            double ratio =
                    stored == LongMap.ABSENT ? 0 : Double.longBitsToDouble(stored) / sparsifier.trueWeight(weight);
            if (!(Math.abs(ratio - 1) <= tolerance)) {
                pairs.add(pair);
            }
        });
        ids.forEach((pair, id) -> {
            if (wantedWeight(sparsifier, pair) == 0) {
                pairs.add(pair);
            }
        });
        return pairs;
    }

    private static double wantedWeight(Graph sparsifier, long pair) {
        return (int) pair < sparsifier.nodeCount()
                ? sparsifier.trueWeight(sparsifier.weightBetween((int) (pair >>> 32), (int) pair))
                : 0;
    }

    private long pairOf(long source, long target) {
        int low = Math.min(nodes.find(source), nodes.find(target));
        int high = Math.max(nodes.find(source), nodes.find(target));
        return low == NodeNumbers.UNKNOWN || low == high ? NO_PAIR : Hashing.pair(low, high);
    }

    private void record(long pair, long id, double weight) {
        ids.put(pair, id);
        weights.put(pair, Double.doubleToLongBits(weight));
    }

    private void forget(long pair) {
        ids.remove(pair);
        weights.remove(pair);
    }

    /** A change that finds its node or relationship gone does nothing: the commit that removed it is in the queue. */
    private final class Difference implements BatchRunner.Changes {
        private final Graph sparsifier;
        private final LongList pairs;
        private final LongArray resultingIds;
        private long recorded;

        Difference(Job scratch, Graph sparsifier, LongList pairs) {
            this.sparsifier = sparsifier;
            this.pairs = pairs;
            resultingIds = scratch.arena().longs(pairs.size());
        }

        @Override
        public void apply(WriteBatch batch, long index) throws KernelException {
            long pair = pairs.get(index);
            long source = nodes.id((int) (pair >>> 32));
            long target = nodes.id((int) pair);
            double weight = wantedWeight(sparsifier, pair);
            long id = ids.get(pair);
            if (id == LongMap.ABSENT) {
                id = batch.create(source, target, weight);
            } else if (weight > 0) {
                batch.setWeight(id, source, target, weight);
            } else {
                batch.delete(id, source, target);
            }
            resultingIds.set(index, id);
        }

        @Override
        public void committed(long end) {
            countWrites.accept(end - recorded);
            for (; recorded < end; recorded++) {
                long pair = pairs.get(recorded);
                double weight = wantedWeight(sparsifier, pair);
                if (weight > 0 && resultingIds.get(recorded) != WriteBatch.NODE_GONE) {
                    record(pair, resultingIds.get(recorded), weight);
                } else {
                    forget(pair);
                }
            }
        }
    }
}
