package spectral.neo4j.maintain;

import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.live.Follower;
import spectral.live.ProcessorAllowance;
import spectral.live.SamplingEffort;
import spectral.memory.OverBudgetException;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.MaintainMethod;

/**
 * Decides what follows from each measured ε. A miss raises the rate. If that has not helped, or the miss is too wide for
 * it, as after deletes that were aimed at the sample, the seed is replaced. It outlives rebuilds.
 */
final class Corrections {
    private static final double WIDE_MISS = 1.4;
    // One level less raises ε by about 6%, which leaves room for as much noise again.
    private static final double NEEDLESSLY_GOOD = 0.86;
    private static final int MOST_MISSES_IN_A_ROW = 8;

    private final double epsilon;
    private final SamplingEffort first;
    private final ProcessorAllowance allowance = new ProcessorAllowance(System::nanoTime);
    private SamplingEffort effort;
    private int missesInARow;
    private volatile @Nullable String complaint;

    public Corrections(MaintainConfig config) {
        epsilon = config.epsilon();
        first = config.certify() && config.method() != MaintainMethod.BUNDLE
                ? SamplingEffort.LEAN
                : SamplingEffort.RESERVE;
        effort = first;
    }

    public SamplingEffort effort() {
        return effort;
    }

    public void resumeAt(SamplingEffort stored) {
        effort = stored;
    }

    /** For measuring. */
    ProcessorAllowance allowance() {
        return allowance;
    }

    @Nullable
    public String complaint() {
        return complaint;
    }

    public void tryAfresh() {
        missesInARow = 0;
    }

    /**
     * Returns whether the sample can stay as it is.
     *
     * @param aged whether the graph has changed since it was read
     * @throws OutOfStep if the correction takes a rebuild
     */
    boolean judge(double measured, Follower follower, boolean aged) {
        complaint = null;
        if (measured <= epsilon) {
            missesInARow = 0;
            if (measured < NEEDLESSLY_GOOD * epsilon
                    && effort.level() > first.level()
                    && follower.changeLevel(effort.level() - 1)) {
                effort = effort.at(effort.level() - 1);
            }
            return true;
        }
        if (++missesInARow > MOST_MISSES_IN_A_ROW) {
            complaint =
                    "The measured ε is above the one asked for, and neither more edges nor new seeds have helped. Call spectral.maintain.rebuild to try again.";
            return true;
        }
        boolean raiseHasFailed = missesInARow % 2 == 0 && (aged || effort.level() >= SamplingEffort.RESERVE.level());
        SamplingEffort raised = effort.at(effort.level() + 1);
        if (raised.equals(effort) || raiseHasFailed || (aged && measured > WIDE_MISS * epsilon)) {
            effort = effort.redrawn();
            throw new OutOfStep("its ε was measured as " + measured + ", so it gets a new seed");
        }
        raiseTo(raised, follower);
        return false;
    }

    /** Returns whether the sample can stay as it is. */
    boolean fallBack(RuntimeException failure, Follower follower) {
        complaint = "ε cannot be measured, so the sparsifier keeps more edges as a safety margin. " + reason(failure);
        if (effort.level() >= SamplingEffort.RESERVE.level()) {
            return true;
        }
        raiseTo(effort.at(SamplingEffort.RESERVE.level()), follower);
        return false;
    }

    /** A failure in the words for the status row. */
    public static String reason(Throwable thrown) {
        boolean explained = thrown instanceof InputException || thrown instanceof OverBudgetException;
        return explained ? String.valueOf(thrown.getMessage()) : thrown.toString();
    }

    private void raiseTo(SamplingEffort raised, Follower follower) {
        effort = raised;
        if (!follower.changeLevel(raised.level())) {
            throw new OutOfStep("it needs more edges to stay within its ε");
        }
    }
}
