package spectral.neo4j.maintain;

/** Where a {@link Supervisor} is in its life, and where it may go next. Any thread may move it. */
final class WorkerState {
    enum State {
        /** Registered, with no thread and no watch on the listener. */
        NEW,
        /** The first build of a start. It writes nothing, and a bad weight is an error. */
        ON_TRIAL,
        /** The first build has failed, so the start is being undone. */
        REJECTED,
        BUILDING,
        FOLLOWING,
        /** Its memory is freed, and it builds again later. */
        FAILED,
        /** The thread is told to end. A checkpoint may follow. */
        HALTED,
        /** A call is deleting its relationships. Until it is closed it stays listed, and lets users delete nodes. */
        DROPPING,
        DROP_CUT_SHORT,
        CLOSED;

        private boolean leadsTo(State next) {
            boolean stops = next == HALTED || next == DROPPING;
            return switch (this) {
                case NEW -> stops || next == ON_TRIAL || next == BUILDING;
                case ON_TRIAL -> stops || next == REJECTED || next == BUILDING;
                case REJECTED -> stops;
                case BUILDING -> stops || next == FOLLOWING || next == FAILED;
                case FOLLOWING -> stops || next == BUILDING || next == FAILED;
                case FAILED -> stops || next == BUILDING;
                case HALTED -> next == CLOSED;
                case DROPPING -> next == DROP_CUT_SHORT || next == CLOSED;
                case DROP_CUT_SHORT -> next == DROPPING || next == CLOSED;
                case CLOSED -> false;
            };
        }

        boolean isStopping() {
            return compareTo(HALTED) >= 0;
        }

        boolean isDropped() {
            return this == DROPPING || this == DROP_CUT_SHORT;
        }
    }

    private volatile State state = State.NEW;
    private volatile State lastRunning = State.NEW;

    State get() {
        return state;
    }

    /** The same, but the state before it began to stop, if it has. */
    State lastRunning() {
        return lastRunning;
    }

    /** Whether its start has succeeded. */
    boolean isEstablished() {
        return lastRunning.compareTo(State.BUILDING) >= 0;
    }

    /** Returns false, and stays, if there is no way there, as when another thread has stopped it meanwhile. */
    synchronized boolean moveTo(State next) {
        if (!state.leadsTo(next)) {
            return false;
        }
        lastRunning = next.isStopping() ? lastRunning : next;
        state = next;
        return true;
    }
}
