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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import spectral.graph.Aggregation;
import spectral.graph.InputException;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphKind;
import spectral.neo4j.config.GraphSelection;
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

    private final HostDatabase host;

    private final Map<String, MaintainedGraph> graphs = new TreeMap<>();
    private final Map<MaintainedGraph, OutputTypes.Lease> leases = new HashMap<>();

    Maintenance(HostDatabase host) {
        this.host = host;
    }

    /**
     * The definition is stored first, so that a start outlives a crash. A failure before the sparsifier is built in
     * memory leaves nothing behind. After that it goes on, even if the caller stops waiting for it to be written.
     */
    public StatusRow start(
            String name, MaintainConfig config, String user, Runnable checkOutput, Runnable cancellation) {
        host.requireSingleServer();
        MaintainedGraph graph = register(new Definition(UUID.randomUUID(), name, config), user);
        try {
            checkOutput.run();
            save(graph);
            graph.start(null);
            ask(graph, Kind.BUILT, FOREVER, cancellation);
            graph.workers().forEach(Supervisor::establish);
            if (!graph.workers().stream().allMatch(worker -> worker.state().isEstablished())) {
                // It has failed since, or was dropped, which this throws.
                ask(graph, Kind.CURRENT, FOREVER, cancellation);
            }
        } catch (RuntimeException failure) {
            if (unregister(graph)) {
                close(graph);
                host.storage().discard(graph.definition());
            }
            throw failure;
        }
        ask(graph, Kind.CURRENT, FOREVER, cancellation);
        return row(graph);
    }

    public synchronized List<StatusRow> list() {
        return graphs.values().stream().map(this::row).toList();
    }

    public synchronized boolean has(String name) {
        return graphs.containsKey(name);
    }

    /** The stored graph that a sparsifier stands for. */
    public GraphTokens input(String name) {
        return host.inputs().tokens(config(name).graph());
    }

    public StatusRow status(String name) {
        return row(find(name));
    }

    public MaintainConfig config(String name) {
        return find(name).config();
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

    /** For a call that begins now, and reads the full graph or the sparsifier. */
    public Freshness freshness(String name, boolean full) {
        return find(name).freshness(full);
    }

    /** The graph that the sparsifier stands for, as a call with these keys reads it. */
    public SnapshotSource fullGraph(String name, GraphConfig asked, Runnable cancellation) {
        MaintainedGraph graph = find(name);
        MaintainConfig config = graph.config();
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
        return new SnapshotSource(graph.feed(), config.graph(), asked, cancellation);
    }

    public StatusRow await(String name, Duration timeout, Runnable cancellation) {
        MaintainedGraph graph = find(name);
        ask(graph, Kind.CURRENT, timeout, cancellation);

        return row(graph);
    }

    public StatusRow rebuild(String name, Runnable cancellation) {
        MaintainedGraph graph = find(name);
        ask(graph, Kind.REBUILD, FOREVER, cancellation);
        return row(graph);
    }

    /** Whether the maintained state stands for just the relationships stored. */
    public boolean isExact(String name, Runnable cancellation) {
        return ask(find(name), Kind.AUDIT, FOREVER, cancellation);
    }

    /**
     * {@code cleanUp} gets the output once the worker has stopped, and before anyone else may write to its type. The
     * definition goes last, so that a drop that is cut short can be repeated.
     */
    public StatusRow drop(String name, Consumer<WriteConfig> cleanUp) {
        MaintainedGraph graph = find(name);
        StatusRow last = row(graph);
        beginDrop(graph);
        try {
            graph.retire();
            WriteConfig output = graph.config().output();
            if (output != null) {
                cleanUp.accept(output);
            }
            forget(graph);
            close(graph);
            return last;
        } finally {
            graph.state().moveTo(State.DROP_CUT_SHORT);
        }
    }

    /** Must run before the database takes its first commit. All outputs are known before any input is read. */
    void resume(StoreStamp stamp) {
        List<MaintainedGraph> resumed = new ArrayList<>();
        // A secondary gets the definitions too, but none of the commits.
        for (Definition definition :
                host.isSecondary() ? List.<Definition>of() : host.storage().definitions()) {
            try {
                resumed.add(register(definition, ""));
            } catch (RuntimeException conflict) {
                host.plugin()
                        .log()
                        .error(
                                "The stored sparsifier %s is not maintained. %s",
                                definition.id(), conflict.getMessage());
            }
        }
        resumed.forEach(graph -> graph.start(stamp));
    }

    /** All stop writing before any is saved, as a later commit would make a checkpoint stale. */
    void suspend(Supplier<StoreStamp> stamps) {
        List<MaintainedGraph> all;
        synchronized (this) {
            all = List.copyOf(graphs.values());
            graphs.clear();
        }
        all.forEach(MaintainedGraph::halt);
        if (host.isHealthy()) {
            all.forEach(graph -> graph.saveCheckpoint(stamps));
        }
        all.forEach(this::close);
    }

    private synchronized MaintainedGraph register(Definition definition, String user) {
        if (graphs.containsKey(definition.name())) {
            throw new InputException("A maintained sparsifier named '" + definition.name()
                    + "' already exists. Choose another name, or end it with spectral.maintain.drop.");
        }
        WriteConfig output = definition.config().output();
        OutputTypes.Lease lease = () -> {};
        if (output != null) {
            String writer = "the maintained sparsifier '" + definition.name() + "'";
            lease = host.plugin().outputTypes().lease(host.database().databaseName(), output.type(), writer);
        }
        MaintainedGraph graph = new MaintainedGraph(host, definition, user);
        graphs.put(definition.name(), graph);
        leases.put(graph, lease);
        noteOutputTypes();
        return graph;
    }

    /** Fails if a type is the input of a maintained sparsifier, whose graph a write would replace. */
    public synchronized void requireNoInput(String type) {
        graphs.forEach((name, graph) -> {
            GraphSelection input = graph.input().selection();
            if (input.types().contains(type) || (input.takesAllTypes() && hasInputRelationships(type))) {
                throw new InputException("`writeRelationshipType` is '" + type + "', which is an input type of the"
                        + " maintained sparsifier '" + name + "', and an input is never changed. Choose another type.");
            }
        });
    }

    /** Under the lock, so that a drop during the start leaves no file behind. */
    private synchronized void save(MaintainedGraph graph) {
        try {
            if (find(graph.definition().name()).equals(graph)
                    && !graph.state().get().isStopping()) {
                host.storage().save(graph.definition());
            }
        } catch (IOException e) {
            throw new InputException("The definition can be stored neither in the `system` database nor in "
                    + host.storage().folder() + " (" + e + "). Let the server write there.");
        }
    }

    private synchronized void beginDrop(MaintainedGraph graph) {
        if (!graph.state().moveTo(State.DROPPING)) {
            throw new InputException(
                    "The maintained sparsifier '" + graph.definition().name() + "' is being dropped by another call.");
        }
    }

    private synchronized void forget(MaintainedGraph graph) {
        try {
            host.storage().delete(graph.definition());
        } catch (IOException e) {
            throw new InputException("The sparsifier has stopped, but its definition, or its files in "
                    + host.storage().folder() + ", cannot be deleted (" + e
                    + "). Let the server write there, and repeat the call.");
        }
        graphs.remove(graph.definition().name(), graph);
    }

    /** Returns whether no drop has taken it, which makes the caller the one to close it. */
    private synchronized boolean unregister(MaintainedGraph graph) {
        return graph.state().moveTo(State.HALTED)
                && graphs.remove(graph.definition().name(), graph);
    }

    private void close(MaintainedGraph graph) {
        graph.close();
        release(graph);
    }

    private synchronized void release(MaintainedGraph graph) {
        OutputTypes.Lease lease = leases.remove(graph);
        WriteConfig output = graph.config().output();
        if (lease != null && output != null) {
            noteOutputTypes();
            lease.close();
            graphs.values().forEach(MaintainedGraph::typesChanged);
        }
    }

    private synchronized MaintainedGraph find(String name) {
        MaintainedGraph graph = graphs.get(name);
        if (graph == null) {
            throw new InputException("There is no maintained sparsifier named '" + name + "'. "
                    + (host.isSecondary()
                            ? "This server is a secondary, and a sparsifier lives on the primary alone. Make the call in a write transaction, which is routed there."
                            : Spelling.suggest(name, graphs.keySet())));
        }
        return graph;
    }

    /** Returns whether every worker's answer is true. */
    private boolean ask(MaintainedGraph graph, Kind kind, Duration timeout, Runnable cancellation) {
        long start = System.nanoTime();
        boolean all = true;
        for (Supervisor worker : graph.workers()) {
            all &= waitFor(worker.ask(kind), graph.definition().name(), start, timeout, cancellation);
        }
        return all;
    }

    private boolean waitFor(
            CompletableFuture<Boolean> answer, String name, long start, Duration timeout, Runnable cancellation) {
        try {
            while (true) {
                cancellation.run();
                if (!host.isAvailable()) {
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

    private boolean hasInputRelationships(String type) {
        try (Store store =
                host.open(GraphConfig.stored(GraphSelection.of(List.of(type), null), Aggregation.SUM, null, false))) {
            return !host.inputs().version().outputTypes().contains(type) && !store.isEmpty();
        }
    }

    private void noteOutputTypes() {
        host.inputs()
                .setOutputTypes(leases.keySet().stream()
                        .flatMap(graph -> Stream.ofNullable(graph.config().output()))
                        .map(WriteConfig::type)
                        .collect(Collectors.toSet()));
    }

    private StatusRow row(MaintainedGraph graph) {
        return graph.row(host.inputs().misspelling(graph.input()));
    }
}
