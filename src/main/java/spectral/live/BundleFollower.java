package spectral.live;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import spectral.bundle.BundleDigest;
import spectral.bundle.BundleFormat;
import spectral.bundle.DynamicBundle;
import spectral.graph.Job;
import spectral.sketch.Density;

/** Dynamic bundles of spanners. They need no decode, and their size is fixed when they are made. */
final class BundleFollower implements Follower {
    // About 1.4 times the spanners a level, as they follow 1/ε².
    private static final double EPSILON_PER_LEVEL = 0.85;

    private final Job job;
    private final long seed;
    private final int level;
    private final DynamicBundle bundle;
    private final ChangedPairs changed;
    private long changes;
    private boolean reporting;

    BundleFollower(Job job, double epsilon, long seed, int level) {
        this.job = job;
        this.seed = seed;
        this.level = level;
        bundle = new DynamicBundle(
                job, epsilon * Math.pow(EPSILON_PER_LEVEL, Math.max(0, level - Density.RESERVE)), seed);
        changed = new ChangedPairs(job);
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        bundle.change(id, source, target, oldWeight, newWeight);
        changes++;
    }

    @Override
    public boolean prepare(boolean free) {
        bundle.settle();
        if (!reporting) {
            bundle.reportTo(changed);
            reporting = true;
        }
        return true;
    }

    /** All of a weight counts as sampled, as many nodes have too few sampled edges to make up for those dropped. */
    @Override
    public void reportTo(MatchedSample graph, MatchedSample.Differences differences) {
        changed.drainInto(pair -> graph.set(pair, 0, bundle.keptWeight(pair)));
        graph.settle(bundle::degree, differences);
    }

    @Override
    public long changes() {
        return changes;
    }

    @Override
    public long trustedChanges() {
        return changes;
    }

    @Override
    public long decodes() {
        return 0;
    }

    @Override
    public boolean hasWork() {
        return false;
    }

    @Override
    public boolean isRedrawing() {
        return false;
    }

    @Override
    public boolean changeLevel(int newLevel) {
        return newLevel == level;
    }

    @Override
    public Audit newAudit() {
        BundleDigest digest = new BundleDigest(seed);
        return new Audit(digest, () -> digest.matches(bundle));
    }

    @Override
    public void write(DataOutput out) throws IOException {
        BundleFormat.write(bundle, out);
    }

    @Override
    public void read(int nodeCount, DataInput in) throws IOException {
        BundleFormat.readInto(job, bundle, nodeCount, in);
    }

    @Override
    public void close() {}
}
