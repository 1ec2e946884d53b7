package spectral.neo4j.maintain;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.memory.MemoryBudget;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphSelection;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.neo4j.runtime.NodeDeletions;
import spectral.neo4j.runtime.OutputTypes;
import spectral.neo4j.runtime.Plugin;
import spectral.neo4j.runtime.RunningJobs;

/**
 * A database on one thread. A commit is visible to reads before it reaches the queue, commits reach it out of order unless they share a
 * relationship, ids are reused, and {@code meanwhile} gets its turn in the middle of every read.
 */
final class SimulatedHost implements Host {
    final TreeMap<Long, Stored> relationships = new TreeMap<>();
    final Set<Long> unlabelled = new HashSet<>();
    final MemoryBudget budget = new MemoryBudget(1L << 28, "");
    final HeapAllowance heap = new HeapAllowance(1L << 30);
    Runnable meanwhile = () -> {};
    int unreleased;
    int openTransactions;

    private final Random random;
    private final Plugin plugin;
    private final long queueLimit;
    private final NodeDeletions deletions = new NodeDeletions();
    private final List<CommitWatch> watches = new CopyOnWriteArrayList<>();
    private final List<Commit> underWay = new ArrayList<>();
    private final Set<Long> locked = new HashSet<>();

    record Stored(long source, long target, double weight) {}

    /** Its changes are in the store as soon as they are made. */
    final class Commit implements ChangeQueue.Commit {
        private final List<Consumer<Changes>> changes = new ArrayList<>();
        private final List<Long> ids = new ArrayList<>();

        /** Null deletes it. Does nothing while another commit has its lock. */
        void set(long id, Stored next) {
            Stored old = relationships.get(id);
            if ((old != null || next != null) && locked.add(id)) {
                ids.add(id);
                Stored ends = old == null ? next : old;
                relationships.compute(
                        id, (key, any) -> next == null ? null : new Stored(ends.source, ends.target, next.weight));
                changes.add(to -> to.relationship(
                        id,
                        ends.source,
                        ends.target,
                        old == null ? Changes.ABSENT : old.weight,
                        next == null ? Changes.ABSENT : next.weight));
            }
        }

        void flipLabel(long node) {
            if (!unlabelled.remove(node)) {
                unlabelled.add(node);
            }
            changes.add(to -> to.labels(node));
        }

        @Override
        public long size() {
            return Math.max(1, changes.size());
        }

        @Override
        public long heapBytes() {
            return 0;
        }

        @Override
        public void replayTo(Changes to) {
            changes.forEach(change -> change.accept(to));
        }

        @Override
        public void release() {
            unreleased--;
        }
    }

    SimulatedHost(Random random, long queueLimit, Log log) {
        this.random = random;
        this.queueLimit = queueLimit;
        plugin = new Plugin(budget, heap, new RunningJobs(), new OutputTypes(), log);
    }

    MaintainedGraph define(Map<String, Object> keys) {
        return new MaintainedGraph(
                this,
                new Definition(new UUID(0, 0), "s", MaintainConfig.read(new ConfigReader(keys, MaintainConfig.KEYS))),
                "");
    }

    Commit begin() {
        underWay.add(new Commit());
        return underWay.get(underWay.size() - 1);
    }

    void finishAny() {
        if (!underWay.isEmpty()) {
            Commit commit = underWay.remove(random.nextInt(underWay.size()));
            for (CommitWatch watch : watches) {
                unreleased++;
                watch.queue().add(commit);
            }
            commit.ids.forEach(locked::remove);
        }
    }

    @Override
    public void awaitCommitsUnderWay(Progress progress) {
        while (!underWay.isEmpty()) {
            finishAny();
        }
        meanwhile.run();
    }

    @Override
    public Store open(GraphConfig graph) {
        return new Reads(graph);
    }

    @Override
    public Plugin plugin() {
        return plugin;
    }

    @Override
    public String databaseName() {
        return "simulated";
    }

    @Override
    public boolean isAvailable() {
        return true;
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public void requireSingleServer() {}

    @Override
    public Transaction beginTx() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Storage storage() {
        throw new UnsupportedOperationException();
    }

    @Override
    public NodeDeletions deletions() {
        return deletions;
    }

    @Override
    public long queueLimit() {
        return queueLimit;
    }

    @Override
    public void listen(CommitWatch watch) {
        watches.add(watch);
    }

    @Override
    public void stopListening(CommitWatch watch) {
        watches.remove(watch);
    }

    @Override
    public int watchCount() {
        return watches.size();
    }

    private final class Reads implements Store {
        private final GraphConfig graph;
        private boolean open;

        Reads(GraphConfig graph) {
            this.graph = graph;
        }

        @Override
        public void forEachNode(Job job, LongConsumer ids) {
            read();
            relationships.values().stream()
                    .filter(stored -> Changes.counts(stored.weight))
                    .flatMapToLong(stored -> LongStream.of(stored.source, stored.target))
                    .sorted()
                    .forEach(ids);
        }

        /** As Neo4j's, it may meet a relationship twice. */
        @Override
        public void scan(Job job, Visitor visitor) {
            forEach(stored -> true, (id, source, target, weight) -> {
                for (int times = random.nextInt(50) == 0 ? 2 : 1; times > 0; times--) {
                    visitor.visit(id, source, target, weight);
                }
            });
        }

        @Override
        public void forEachAt(long node, Visitor visitor) {
            forEach(stored -> stored.source == node || stored.target == node, visitor);
        }

        @Override
        public double weight(long id, long source, long target) {
            throw new UnsupportedOperationException();
        }

        @Override
        public boolean hasLabel(long node) {
            read();
            return !unlabelled.contains(node);
        }

        @Override
        public GraphSelection selection() {
            return graph.selection();
        }

        @Override
        public String complaintAbout(long id) {
            return "bad " + id;
        }

        @Override
        public void requireSensible(Job job, boolean checksLabels) {}

        @Override
        public boolean isEmpty() {
            return relationships.isEmpty();
        }

        @Override
        public void close() {
            openTransactions -= open ? 1 : 0;
            open = false;
        }

        private void forEach(Predicate<Stored> wanted, Visitor visitor) {
            read();
            for (Map.Entry<Long, Stored> at = relationships.firstEntry();
                    at != null;
                    at = relationships.higherEntry(at.getKey())) {
                Stored stored = at.getValue();
                if (wanted.test(stored)) {
                    visitor.visit(at.getKey(), stored.source, stored.target, stored.weight);
                    read();
                }
            }
        }

        private void read() {
            openTransactions += open ? 0 : 1;
            open = true;
            meanwhile.run();
        }
    }
}
