package spectral.neo4j.call;

import spectral.analysis.HeapRoom;
import spectral.neo4j.runtime.HeapAllowance;

/** One call's claim on the heap: what the nodes that it has read need, and on top of that what its procedure asks for. */
public final class CallHeap {
    private final HeapAllowance.Claim claim;
    private final Runnable cancellation;
    private final boolean unlimited;
    private long forNodes;
    private boolean takesTurns;

    CallHeap(CallContext context, boolean unlimited) {
        claim = context.plugin().heap().claim();
        cancellation = context.terminationGuard()::check;
        this.unlimited = unlimited;
    }

    /** On top of what the nodes need. */
    public long room() {
        return unlimited ? Long.MAX_VALUE : claim.room() - forNodes;
    }

    /** As a {@link HeapRoom}. */
    public long claimUpTo(long least, long wanted) {
        long bytes = Math.max(least, Math.min(wanted, room()));
        claim(bytes, 0, 1);
        return bytes;
    }

    /** For what stays, whatever is claimed next. */
    public void keep(long bytes) {
        claimForNodes(forNodes + bytes);
    }

    /** From now on it waits for room, and is not refused. */
    void takeTurns() {
        takesTurns = true;
    }

    synchronized void claimForNodes(long bytes) {
        forNodes = Math.max(forNodes, bytes);
        raiseTo(forNodes);
    }

    /** Returns how many of the threads fit, which is at least one. */
    int claim(long bytes, long bytesPerThread, int threads) {
        int fitting =
                bytesPerThread == 0 ? threads : (int) Math.max(1, Math.min(threads, (room() - bytes) / bytesPerThread));
        raiseTo(forNodes + bytes + fitting * bytesPerThread);
        return fitting;
    }

    void rest(long keptBytes, Runnable dropWorkspace) {
        claim.rest(keptBytes, dropWorkspace);
    }

    void resume() {
        claim.resume();
    }

    void close() {
        claim.close();
    }

    private void raiseTo(long bytes) {
        if (unlimited) {
            return;
        }
        if (takesTurns) {
            claim.raiseInTurnTo(bytes, cancellation);
        } else {
            claim.raiseTo(bytes);
        }
    }
}
