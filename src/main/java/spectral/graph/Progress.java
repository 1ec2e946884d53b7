package spectral.graph;

/** Where long work says how far it is, and learns that it should stop. Any thread may call it. */
public interface Progress {
    Progress NONE = stoppedBy(() -> {});

    /** Reports nothing. {@code cancellation} throws if the work is no longer wanted. */
    static Progress stoppedBy(Runnable cancellation) {
        return new Progress() {
            @Override
            public void report(String stage, double fractionDone) {}

            @Override
            public void stopIfCancelled() {
                cancellation.run();
            }
        };
    }

    void report(String stage, double fractionDone);

    /** Throws if the work is no longer wanted. */
    void stopIfCancelled();

    /** Reports nothing, and still learns when to stop. */
    default Progress quiet() {
        return stoppedBy(this::stopIfCancelled);
    }

    /** The progress of a step that takes this work from one fraction to another. */
    default Progress part(double from, double to) {
        Progress whole = this;
        return new Progress() {
            @Override
            public void report(String stage, double fractionDone) {
                whole.report(stage, from + (to - from) * Math.min(1, fractionDone));
            }

            @Override
            public void stopIfCancelled() {
                whole.stopIfCancelled();
            }
        };
    }
}
