package spectral.neo4j.maintain;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.neo4j.maintain.Requests.Kind;

/**
 * The workers of one definition. A sketch or a bundle has one. A held graph has its own, and a second for the
 * sparsifier that subscribes to it, unless it has none. What is asked of it is asked of the graph first.
 */
final class MaintainedGraph {
    private final List<Worker> workers = new ArrayList<>();

    MaintainedGraph(
            HostDatabase environment, Definition definition, @Nullable StoreStamp stampToResumeAt, String user) {
        workers.add(new Worker(environment, definition, stampToResumeAt, user, null));
        if (definition.config().holdsGraph() && definition.config().sparsify()) {
            workers.add(new Worker(environment, definition, stampToResumeAt, user, first()));
        }
    }

    Definition definition() {
        return first().definition();
    }

    /** That of the last worker, which stands for all in a drop. */
    WorkerState state() {
        return last().state();
    }

    PublishedSparsifier published() {
        return last().published();
    }

    GraphFeed feed() {
        return first().feed();
    }

    StatusRow status() {
        return new StatusReport(workers.stream().map(Worker::report).toList()).row();
    }

    void start() {
        workers.forEach(Worker::start);
    }

    void establish() {
        workers.forEach(Worker::establish);
    }

    boolean isEstablished() {
        return workers.stream().allMatch(worker -> worker.state().isEstablished());
    }

    /** The sparsifier is asked for a rebuild even if the caller has stopped waiting, so that one is never left half done. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callbacks only pass results on.
    CompletableFuture<Boolean> ask(Kind kind) {
        if (workers.size() == 1) {
            return first().ask(kind);
        }
        CompletableFuture<Boolean> ofGraph = first().ask(kind);
        CompletableFuture<Boolean> both = new CompletableFuture<>();
        // A sparsifier says only once that it is built, so it must be asked that beforehand.
        CompletableFuture<CompletableFuture<Boolean>> ofSparsifier = kind == Kind.BUILT
                ? CompletableFuture.completedFuture(last().ask(kind))
                : ofGraph.thenApply(done -> last().ask(kind));
        ofGraph.thenCompose(graphVerdict ->
                        ofSparsifier.thenCompose(answer -> answer).thenApply(verdict -> graphVerdict && verdict))
                .whenComplete((verdict, failure) -> {
                    if (failure == null) {
                        both.complete(verdict);
                    } else {
                        both.completeExceptionally(failure);
                    }
                });
        both.whenComplete((verdict, failure) -> {
            if (kind != Kind.REBUILD) {
                ofGraph.cancel(false);
                ofSparsifier.thenAccept(answer -> answer.cancel(false));
            }
        });
        return both;
    }

    /** The sparsifier first, here and below, so that it never misses its graph. */
    void halt() {
        backwards(Worker::halt);
    }

    void saveCheckpoint(Supplier<StoreStamp> stamps) {
        first().saveCheckpoint(stamps);
    }

    void retire() {
        backwards(Worker::retire);
    }

    void typesChanged() {
        first().typesChanged();
    }

    void close() {
        backwards(Worker::close);
    }

    private Worker first() {
        return workers.get(0);
    }

    private Worker last() {
        return workers.get(workers.size() - 1);
    }

    private void backwards(Consumer<Worker> step) {
        for (int index = workers.size() - 1; index >= 0; index--) {
            step.accept(workers.get(index));
        }
    }
}
