package spectral.neo4j.maintain;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphKind;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.Spelling;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.maintain.Requests.Kind;
import spectral.neo4j.maintain.WorkerState.State;
import spectral.neo4j.runtime.OutputTypes;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphTokens;

/** The maintained sparsifiers of one database, by name. A caller's {@code cancellation} throws to end its wait. */
public final class Maintenance {
    private static final Duration FOREVER = Duration.ofNanos(Long.MAX_VALUE);
    private static final long POLL_MILLIS = 50;

    private final HostDatabase environment;

    private final Map<String, MaintainedGraph> workers = new TreeMap<>();
    private final Map<MaintainedGraph, OutputTypes.Lease> leases = new HashMap<>();

    Maintenance(HostDatabase environment) {
        this.environment = environment;
    }

    /**
     * The definition is stored first, so that a start outlives a crash. A failure before the sparsifier is built in
     * memory leaves nothing behind. After that it goes on, even if the caller stops waiting for it to be written.
     */
    public StatusRow start(
            String name, MaintainConfig config, String user, Runnable checkOutput, Runnable cancellation) {
        environment.requireSingleServer();
        MaintainedGraph worker = register(new Definition(UUID.randomUUID(), name, config), null, user);
        try {
            checkOutput.run();
            save(worker);
            CompletableFuture<Boolean> built = worker.ask(Kind.BUILT);
            worker.start();
            waitFor(built, name, FOREVER, cancellation);
            worker.establish();
            if (!worker.isEstablished()) {
                // It has failed since, or was dropped, which this throws.
                waitFor(worker.ask(Kind.CURRENT), name, FOREVER, cancellation);
            }
        } catch (RuntimeException failure) {
            if (unregister(worker)) {
                close(worker);
                environment.storage().discard(worker.definition());
            }
            throw failure;
        }
        waitFor(worker.ask(Kind.CURRENT), name, FOREVER, cancellation);
        return worker.status();
    }

    public synchronized List<StatusRow> list() {
        return workers.values().stream().map(MaintainedGraph::status).toList();
    }

    public synchronized boolean has(String name) {
        return workers.containsKey(name);
    }

    /** The stored graph that a sparsifier stands for. */
    public GraphSource input(String name) {
        return environment.inputs().tokens(config(name).graph());
    }

    public StatusRow status(String name) {
        return find(name).status();
    }

    public MaintainConfig config(String name) {
        return find(name).definition().config();
    }

    /** Whether one of these roles is among its {@code readers}. */
    public synchronized boolean isReadBy(String name, Set<String> roles) {
        return has(name) && !Collections.disjoint(config(name).readers(), roles);
    }

    /** The sparsifier in memory. */
    public GraphSource source(String name) {
        if (!config(name).sparsify()) {
            throw new InputException("`full` is false, but '" + name
                    + "' was started with `sparsify: false`, and so has no sparsifier. Remove `full`.");
        }
        return find(name).published();
    }

    /** The graph that the sparsifier stands for, as a call with these keys reads it. */
    public SnapshotSource fullGraph(String name, GraphConfig asked, Runnable cancellation) {
        MaintainedGraph worker = find(name);
        MaintainConfig config = worker.definition().config();
        if (!config.holdsGraph()) {
            throw new InputException(
                    "This call runs with `full: true`, but the maintained sparsifier '" + name + "' has the method '"
                            + config.method().spelling()
                            + "', which does not hold the full graph. Give `full: false` for an answer from the sparsifier, or start one with `method: 'resistance'`.");
        }
        if (asked.signed() || !GraphKind.of(config.graph()).meets(asked.needs())) {
            throw new InputException("The full graph of '" + name + "' cannot serve this call, which "
                    + (asked.signed() ? "has `signed: true`" : "would need every pair")
                    + (config.sparsify()
                            ? ". Give `full: false` to use its sparsifier."
                            : ". Start one with a sparsifier for this call."));
        }
        return new SnapshotSource(worker.feed(), config.graph(), asked, cancellation);
    }

    public StatusRow await(String name, Duration timeout, Runnable cancellation) {
        MaintainedGraph worker = find(name);
        waitFor(worker.ask(Kind.CURRENT), name, timeout, cancellation);

        return worker.status();
    }

    public StatusRow rebuild(String name, Runnable cancellation) {
        MaintainedGraph worker = find(name);
        waitFor(worker.ask(Kind.REBUILD), name, FOREVER, cancellation);
        return worker.status();
    }

    /** Whether the maintained state stands for just the relationships stored. */
    public boolean isExact(String name, Runnable cancellation) {
        return waitFor(find(name).ask(Kind.AUDIT), name, FOREVER, cancellation);
    }

    /**
     * {@code cleanUp} gets the output once the worker has stopped, and before anyone else may write to its type. The
     * definition goes last, so that a drop that is cut short can be repeated.
     */
    public StatusRow drop(String name, Consumer<WriteConfig> cleanUp) {
        MaintainedGraph worker = find(name);
        StatusRow last = worker.status();
        beginDrop(worker);
        try {
            worker.retire();
            WriteConfig output = worker.definition().config().output();
            if (output != null) {
                cleanUp.accept(output);
            }
            forget(worker);
            close(worker);
            return last;
        } finally {
            worker.state().moveTo(State.DROP_CUT_SHORT);
        }
    }

    /** Must run before the database takes its first commit. All outputs are known before any input is read. */
    void resume(StoreStamp stamp) {
        List<MaintainedGraph> resumed = new ArrayList<>();
        for (Definition definition : environment.storage().definitions()) {
            try {
                resumed.add(register(definition, stamp, ""));
            } catch (RuntimeException conflict) {
                environment
                        .plugin()
                        .log()
                        .error(
                                "The stored sparsifier %s is not maintained. %s",
                                definition.id(), conflict.getMessage());
            }
        }
        resumed.forEach(MaintainedGraph::start);
    }

    /** All stop writing before any is saved, as a later commit would make a checkpoint stale. */
    void suspend(Supplier<StoreStamp> stamps) {
        List<MaintainedGraph> all;
        synchronized (this) {
            all = List.copyOf(workers.values());
            workers.clear();
        }
        all.forEach(MaintainedGraph::halt);
        all.forEach(worker -> worker.saveCheckpoint(stamps));
        all.forEach(this::close);
    }

    private synchronized MaintainedGraph register(Definition definition, @Nullable StoreStamp stamp, String user) {
        if (workers.containsKey(definition.name())) {
            throw new InputException("A maintained sparsifier named '" + definition.name()
                    + "' already exists. Choose another name, or end it with spectral.maintain.drop.");
        }
        WriteConfig output = definition.config().output();
        OutputTypes.Lease lease = () -> {};
        if (output != null) {
            String writer = "the maintained sparsifier '" + definition.name() + "'";
            lease = environment
                    .plugin()
                    .outputTypes()
                    .lease(environment.database().databaseName(), output.type(), writer);
            environment.inputs().outputTypes().add(output.type());
        }
        MaintainedGraph worker = new MaintainedGraph(environment, definition, stamp, user);
        workers.put(definition.name(), worker);
        leases.put(worker, lease);
        return worker;
    }

    /** Fails if a type is the input of a maintained sparsifier, whose graph a write would replace. */
    public synchronized void requireNoInput(String type) {
        workers.forEach((name, worker) -> {
            GraphConfig graph = worker.definition().config().graph();
            if (graph.selection().types().contains(type)
                    || (graph.selection().takesAllTypes() && hasInputRelationships(graph, type))) {
                throw new InputException("`writeRelationshipType` is '" + type + "', which is an input type of the"
                        + " maintained sparsifier '" + name + "', and an input is never changed. Choose another type.");
            }
        });
    }

    /** Under the lock, so that a drop during the start leaves no file behind. */
    private synchronized void save(MaintainedGraph worker) {
        try {
            if (find(worker.definition().name()).equals(worker)
                    && !worker.state().get().isStopping()) {
                environment.storage().save(worker.definition());
            }
        } catch (IOException e) {
            throw new InputException("The definition cannot be stored in "
                    + environment.storage().folder() + " (" + e + "). Let the server write there.");
        }
    }

    private synchronized void beginDrop(MaintainedGraph worker) {
        if (!worker.state().moveTo(State.DROPPING)) {
            throw new InputException(
                    "The maintained sparsifier '" + worker.definition().name() + "' is being dropped by another call.");
        }
    }

    private synchronized void forget(MaintainedGraph worker) {
        try {
            environment.storage().delete(worker.definition());
        } catch (IOException e) {
            throw new InputException("The sparsifier has stopped, but its files in "
                    + environment.storage().folder() + " cannot be deleted (" + e
                    + "). Let the server write there, and repeat the call.");
        }
        workers.remove(worker.definition().name(), worker);
    }

    /** Returns whether no drop has taken it, which makes the caller the one to close it. */
    private synchronized boolean unregister(MaintainedGraph worker) {
        return worker.state().moveTo(State.HALTED)
                && workers.remove(worker.definition().name(), worker);
    }

    private void close(MaintainedGraph worker) {
        worker.close();
        release(worker);
    }

    private synchronized void release(MaintainedGraph worker) {
        OutputTypes.Lease lease = leases.remove(worker);
        WriteConfig output = worker.definition().config().output();
        if (lease != null && output != null) {
            environment.inputs().outputTypes().remove(output.type());
            lease.close();
            workers.values().forEach(MaintainedGraph::typesChanged);
        }
    }

    private synchronized MaintainedGraph find(String name) {
        MaintainedGraph worker = workers.get(name);
        if (worker == null) {
            throw new InputException("There is no maintained sparsifier named '" + name + "'. "
                    + (environment.isSecondary()
                            ? "This server is a secondary, and a sparsifier lives on the primary alone. Make the call in a write transaction, which is routed there."
                            : Spelling.suggest(name, workers.keySet())));
        }
        return worker;
    }

    private boolean waitFor(CompletableFuture<Boolean> answer, String name, Duration timeout, Runnable cancellation) {
        long start = System.nanoTime();
        try {
            while (true) {
                cancellation.run();
                if (!environment.database().isAvailable(0)) {
                    throw new InputException("The database stopped during the call.");
                }
                try {
                    return answer.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
                } catch (TimeoutException notYet) {
                    if (System.nanoTime() - start > timeout.toNanos()) {
                        throw new InputException("Timed out after " + timeout.toMillis() / 1000.0 + " seconds: the"
                                + " maintained sparsifier '" + name + "' is still "
                                + status(name).state() + ". Wait"
                                + " longer, or end any open transaction that holds locks on its nodes.");
                    }
                }
            }
        } catch (ExecutionException failed) {
            throw failed.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failed);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The call was interrupted.", interrupted);
        } finally {
            answer.cancel(false);
        }
    }

    private boolean hasInputRelationships(GraphConfig graph, String type) {
        try (WorkerTransaction store = new WorkerTransaction(environment)) {
            int id = store.kernel().tokenRead().relationshipType(type);
            return store.tokens(graph).hasType(id)
                    && store.kernel().dataRead().countsForRelationship(GraphTokens.NONE, id, GraphTokens.NONE) > 0;
        }
    }
}
