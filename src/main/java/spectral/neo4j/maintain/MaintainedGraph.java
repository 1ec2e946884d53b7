package spectral.neo4j.maintain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Progress;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.WriteConfig;

/**
 * One definition, with its workers and all that outlives their builds. A sketch or a bundle has one worker. A held graph has its own,
 * and a second for its sparsifier, unless it has none. What is asked of it is asked of the graph first.
 */
final class MaintainedGraph {
    private final Host host;
    private final Definition definition;
    private final String user;
    private final CommitWatch inputWatch;
    private final @Nullable CommitWatch outputWatch;
    private final Status status;
    private final Corrections corrections;
    private final GraphFeed feed;
    private final PublishedSparsifier published;
    private final List<Supervisor> workers = new ArrayList<>();
    private final AtomicLong updates = new AtomicLong();
    private volatile boolean resumed;

    MaintainedGraph(Host host, Definition definition, String user) {
        this.host = host;
        this.definition = definition;
        this.user = user;
        MaintainConfig config = definition.config();
        long mostBytes = host.plugin().heap().mostForCommits();
        ChangeQueue queue = new ChangeQueue(host.queueLimit(), mostBytes, () -> first().wake());
        ChangeQueue outputQueue = new ChangeQueue(host.queueLimit(), mostBytes, () -> last().wake());
        inputWatch = new CommitWatch(config.holdsGraph() ? config.graph().withLoops() : config.graph(), queue, null);
        WriteConfig output = config.output();
        outputWatch = output == null
                ? null
                : new CommitWatch(output.asGraph(config.graph().signed()), outputQueue, ConcurrentHashMap.newKeySet());
        status = new Status(queue, outputQueue);
        corrections = new Corrections(config);
        feed = new GraphFeed(() -> first().wake(), () -> last().wake());
        published = new PublishedSparsifier(() -> last().wake());
        if (config.holdsGraph()) {
            workers.add(new Supervisor(
                    this, "spectral-graph", feed, (worker, scope, owner) -> new GraphLoop(this, worker, scope)));
        }
        if (config.sparsify()) {
            workers.add(new Supervisor(
                    this,
                    "spectral-maintain",
                    published,
                    (worker, scope, owner) -> new SparsifierLoop(this, worker, scope, owner)));
        }
    }

    Host host() {
        return host;
    }

    Definition definition() {
        return definition;
    }

    MaintainConfig config() {
        return definition.config();
    }

    String user() {
        return user;
    }

    String title() {
        return "The maintained sparsifier '" + definition.name() + "'";
    }

    /** What it follows. A held graph has its self-loops. */
    GraphConfig input() {
        return inputWatch.graph();
    }

    ChangeQueue queue() {
        return inputWatch.queue();
    }

    @Nullable
    CommitWatch outputWatch() {
        return outputWatch;
    }

    Status status() {
        return status;
    }

    Corrections corrections() {
        return corrections;
    }

    GraphFeed feed() {
        return feed;
    }

    PublishedSparsifier published() {
        return published;
    }

    /** In the order of a commit's way. */
    List<Supervisor> workers() {
        return workers;
    }

    /** How many changes to relationships have been taken in. */
    AtomicLong updates() {
        return updates;
    }

    void noteResumed() {
        resumed = true;
    }

    /** Whether it began with a checkpoint. */
    boolean hasResumed() {
        return resumed;
    }

    /** That of the last worker, which stands for all in a drop. */
    WorkerState state() {
        return last().state();
    }

    /** For a call that begins now. */
    Freshness freshness(boolean full) {
        return new Freshness(
                queue().arrived(),
                host.deletions(),
                full ? List.of(feed) : config().holdsGraph() ? List.of(feed, published) : List.of(published));
    }

    StatusRow row(@Nullable String misspelling) {
        long bytes =
                workers.stream().mapToLong(Supervisor::heldBytes).sum() + feed.heldBytes() + published.cachedBytes();
        return status.row(definition, workers, bytes, corrections.complaint(), misspelling);
    }

    /** With the store's stamp it resumes from its checkpoint. Does nothing if a drop has come first. */
    synchronized void start(@Nullable StoreStamp stamp) {
        if (begin(stamp)) {
            workers.forEach(Supervisor::startThread);
        }
    }

    /** The same, but for the threads. */
    boolean begin(@Nullable StoreStamp stamp) {
        boolean begun = !state().get().isStopping() && workers.stream().allMatch(worker -> worker.begin(stamp));
        if (begun) {
            watches().forEach(host::listen);
        }
        return begun;
    }

    /** A worker that has failed will scan again, so its queues need keep nothing. */
    void forgetCommitsFor(Supervisor failed) {
        if (failed.equals(first())) {
            queue().spoil("it failed");
        }
        if (failed.equals(last()) && outputWatch != null) {
            outputWatch.queue().spoil("it failed");
        }
    }

    /** Commits are still queued until {@link #retire}. The sparsifier comes first, here and below, so that it never misses its graph. */
    synchronized void halt() {
        backwards(Supervisor::halt);
    }

    /** After {@link #halt}. Saves nothing if a commit comes in meanwhile. */
    synchronized void saveCheckpoint(Supplier<StoreStamp> stamps) {
        try {
            StoreStamp stamp = stamps.get();
            host.awaitCommitsUnderWay(Progress.NONE);
            StoredFile.Writing content = first().checkpoint();
            if (content != null && stamp.equals(stamps.get())) {
                host.storage().saveCheckpoint(definition, stamp, content);
            }
        } catch (IOException | RuntimeException e) {
            host.plugin().log().warn("%s has no checkpoint, and will be rebuilt at the next start: %s", title(), e);
        }
    }

    /** Ends the threads and frees the memory. Until it is closed, it still lets users delete nodes. */
    synchronized void retire() {
        backwards(Supervisor::retire);
        watches().forEach(watch -> watch.queue().spoil("it was closed"));
    }

    synchronized void close() {
        retire();
        watches().forEach(host::stopListening);
        workers.forEach(worker -> worker.state().moveTo(WorkerState.State.CLOSED));
    }

    /** Another sparsifier's output has become an ordinary type. */
    void typesChanged() {
        if (input().selection().takesAllTypes()) {
            queue().spoil("`'*'` has gained a type");
        }
    }

    private Stream<CommitWatch> watches() {
        return Stream.concat(Stream.of(inputWatch), Stream.ofNullable(outputWatch));
    }

    private Supervisor first() {
        return workers.get(0);
    }

    private Supervisor last() {
        return workers.get(workers.size() - 1);
    }

    private void backwards(Consumer<Supervisor> step) {
        for (int index = workers.size() - 1; index >= 0; index--) {
            step.accept(workers.get(index));
        }
    }
}
