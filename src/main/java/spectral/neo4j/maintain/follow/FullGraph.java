package spectral.neo4j.maintain.follow;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.graph.Workers;
import spectral.live.Background;
import spectral.live.HeldGraph;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;
import spectral.memory.SharedValue;
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.store.EdgeShare;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.Loan;
import spectral.neo4j.store.ProjectedGraph;
import spectral.neo4j.store.StoreReader;

/**
 * The graph that a sparsifier holds beside it, as calls read it. A quick call {@linkplain #readInPlace reads it in place}. Any other borrows a
 * projection that all share, so that it sees one state and holds up nothing, and the graph may be dropped under it.
 *
 * <p>Under steady commits, a projection that has fallen behind still serves while the next is made in the background. It never does
 * so after an {@code await}, nor for long. Safe for any thread.
 */
@Internal
public final class FullGraph implements GraphSource {
    // As multiples of the time that a projection took to make.
    private static final int AGE_TO_RENEW = 5;
    private static final int AGE_TO_EXPIRE = 12;

    private final Supplier<HeldInput> held;
    private final GraphConfig defined;
    private @Nullable SharedValue<Projected> current;
    private @Nullable Background<Boolean> renewal;
    private long awaits;
    private long generation;

    /** Equal only while the graph is. */
    record Stamp(HeldGraph graph, long changes, long skipped) {}

    /** The edges run from member to group, if there are groups. */
    record Copy(Stamp stamp, long deletions, EdgeShare share) implements GraphSource {
        @Override
        public Size size(StoreReader reader) {
            return new Size(share.nodeIds().size(), share.edges().size());
        }

        @Override
        public List<EdgeShare> read(StoreReader reader) {
            return List.of(share);
        }
    }

    /** What had happened just before a copy was taken. */
    private record Start(long nanos, long awaits, long generation) {}

    private record Projected(Start start, long cost, Stamp stamp, long deletionsReflected, ProjectedGraph graph) {
        boolean isOlderThan(int costs) {
            return System.nanoTime() - start.nanos > costs * cost;
        }
    }

    FullGraph(Supplier<HeldInput> held, GraphConfig defined) {
        this.held = held;
        this.defined = defined;
    }

    /** The worker waits meanwhile, but other calls do not. */
    public <T> T readInPlace(Function<HeldInput, T> reading) {
        // A rebuild may have replaced it just now.
        return held.get()
                .read(reading)
                .or(() -> held.get().read(reading))
                .orElseThrow(() -> new InputException(
                        "The maintained graph is being read again. Wait with spectral.maintain.await()."));
    }

    @Override
    public Size size(StoreReader reader) {
        return readInPlace(
                input -> new Size(input.graph().nodeCount(), input.graph().edgeCount()));
    }

    @Override
    public List<EdgeShare> read(StoreReader reader) {
        return readInPlace(input -> input.copy(reader.job().arena())).read(reader);
    }

    @Override
    public GraphConfig asRead(GraphConfig asked) {
        CooccurrenceConfig groups = defined.cooccurrence();
        return asked.withKind(
                asked.aggregation(),
                groups == null ? null : new CooccurrenceConfig(CooccurrenceConfig.End.SOURCE, groups.similarity()));
    }

    @Override
    public Loan lend(StoreReader reader, MemoryBudget budget, GraphConfig asked) {
        long deletions = deletionsReflected().orElseThrow();
        Stamp now = readInPlace(HeldInput::stamp);
        SharedValue<Projected> kept = borrowIfFit(now, reader, budget);
        SharedValue<Projected> taken = kept == null ? project(reader, budget) : kept;
        return new Loan(
                taken.value().graph,
                taken,
                taken.value().stamp.equals(now) ? deletions : taken.value().deletionsReflected);
    }

    @Override
    public OptionalLong deletionsReflected() {
        return OptionalLong.of(readInPlace(HeldInput::deletionsReflected));
    }

    synchronized long heldBytes() {
        return current == null ? 0 : current.heldBytes();
    }

    /** From now on, calls must see all that the graph has taken in. */
    public synchronized void noteAwait() {
        awaits++;
    }

    /** After a change, when a projection that nobody renews is only in the way. */
    synchronized void clearIfOld() {
        if (current != null && current.value().isOlderThan(AGE_TO_EXPIRE)) {
            replace(null);
        }
    }

    /** For a graph that is gone. What is being made of it will not be kept. */
    synchronized void clear() {
        generation++;
        replace(null);
    }

    /** After {@link #clear}, and outside any lock that a renewal could be waiting for. */
    void close() {
        Background<Boolean> last;
        synchronized (this) {
            last = renewal;
        }
        if (last != null) {
            last.close();
        }
    }

    private synchronized @Nullable SharedValue<Projected> borrowIfFit(
            Stamp now, StoreReader reader, MemoryBudget budget) {
        if (current == null) {
            return null;
        }
        Projected kept = current.value();
        if (!kept.stamp.equals(now)) {
            if (kept.start.awaits != awaits || kept.isOlderThan(AGE_TO_EXPIRE)) {
                replace(null);
                return null;
            }
            if (kept.isOlderThan(AGE_TO_RENEW) && (renewal == null || renewal.isDone())) {
                renewal = new Background<>(
                        "spectral-project",
                        new Job(new Arena(budget), new Workers(1), Progress.NONE),
                        own -> {
                            project(new StoreReader(own, reader.transaction(), nodes -> {}), budget)
                                    .close();
                            return true;
                        },
                        () -> {});
            }
        }
        return current.retain();
    }

    /** In an arena of its own. It uses neither the reader's arena nor its transaction. */
    private SharedValue<Projected> project(StoreReader reader, MemoryBudget budget) {
        SharedValue<Projected> made = SharedValue.of(budget, arena -> {
            Start start = begin();
            Copy copy = readInPlace(input -> input.copy(arena));
            ProjectedGraph graph =
                    reader.in(arena).project(List.of(copy), asRead(defined)).get(0);
            return new Projected(start, System.nanoTime() - start.nanos, copy.stamp, copy.deletions, graph);
        });
        offer(made);
        return made;
    }

    private synchronized Start begin() {
        return new Start(System.nanoTime(), awaits, generation);
    }

    private synchronized void offer(SharedValue<Projected> made) {
        if (made.value().start.generation == generation
                && (current == null || current.value().stamp.changes <= made.value().stamp.changes)) {
            replace(made.retain());
        }
    }

    private void replace(@Nullable SharedValue<Projected> next) {
        if (current != null) {
            current.close();
        }
        current = next;
    }
}
