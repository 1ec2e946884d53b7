package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.NoSuchElementException;
import spectral.bundle.BundleDigest;
import spectral.bundle.BundleFormat;
import spectral.bundle.DynamicBundle;
import spectral.graph.Graph;
import spectral.graph.Job;

/** Dynamic bundles of spanners. */
final class BundleFollower implements Follower {
    private final Job job;
    private final long seed;
    private final DynamicBundle bundle;

    BundleFollower(Job job, double epsilon, long seed) {
        this.job = job;
        this.seed = seed;
        bundle = new DynamicBundle(job, epsilon, seed);
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        try {
            bundle.change(id, source, target, oldWeight, newWeight);
        } catch (NoSuchElementException unseen) {
            throw new OutOfStep("a relationship was changed that had not been seen");
        }
    }

    @Override
    public Graph sparsifier(Job owner) {
        return bundle.sparsifier(owner);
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
}
