package spectral.neo4j.maintain;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import spectral.graph.InputException;

/** What callers are waiting for from one worker. An answer comes only from a round that began after the request. */
final class Requests {
    private final List<Request> open = new ArrayList<>();
    private boolean rebuildWanted;

    enum Kind {
        /** Answered once the sparsifier is in memory, before it is written. */
        BUILT,
        CURRENT,
        REBUILD,
        AUDIT
    }

    /** The answer is an audit's verdict, and otherwise true. */
    record Request(Kind kind, CompletableFuture<Boolean> answer) {}

    synchronized CompletableFuture<Boolean> add(Kind kind) {
        rebuildWanted |= kind == Kind.REBUILD;
        Request request = new Request(kind, new CompletableFuture<>());
        open.add(request);
        return request.answer;
    }

    /** They stay open until answered, so a round that is cut short loses none. */
    synchronized List<Request> unanswered() {
        open.removeIf(request -> request.answer.isDone());
        return List.copyOf(open);
    }

    /** Does the work once for all requests of this kind, if there are any. */
    void answer(List<Request> asked, Kind kind, BooleanSupplier work) {
        List<Request> ofKind =
                asked.stream().filter(request -> request.kind == kind).toList();
        if (!ofKind.isEmpty()) {
            try {
                boolean result = work.getAsBoolean();
                ofKind.forEach(request -> request.answer.complete(result));
            } catch (Refused noRoom) {
                ofKind.forEach(request ->
                        request.answer.completeExceptionally(new InputException(String.valueOf(noRoom.getMessage()))));
            }
        }
    }

    synchronized boolean isRebuildWanted() {
        return rebuildWanted;
    }

    synchronized void beginBuild() {
        rebuildWanted = false;
    }

    synchronized void refuseRebuild(RuntimeException failure) {
        rebuildWanted = false;
        unanswered().stream()
                .filter(request -> request.kind == Kind.REBUILD)
                .forEach(request -> request.answer.completeExceptionally(failure));
    }

    synchronized void failAll(RuntimeException failure) {
        unanswered().forEach(request -> request.answer.completeExceptionally(failure));
    }

    /** A rebuild that was asked for meanwhile gets its own try. */
    synchronized void failUnlessRebuildWanted(RuntimeException failure) {
        if (!rebuildWanted) {
            failAll(failure);
        }
    }
}
