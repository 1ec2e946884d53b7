package spectral.bundle;

import spectral.sketch.EdgeUpdates;
import spectral.sketch.Field;

/** A linear digest of relationships, which shows whether a {@link DynamicBundle} holds just those. */
public final class BundleDigest implements EdgeUpdates {
    private final long seed;
    private long digest;

    public BundleDigest(long seed) {
        this.seed = seed;
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        if (oldWeight != 0) {
            add(WeightPart.of(source, target, -oldWeight));
        }
        if (newWeight != 0) {
            add(WeightPart.of(source, target, newWeight));
        }
    }

    public boolean matches(DynamicBundle bundle) {
        BundleDigest held = new BundleDigest(seed);
        bundle.forEachEdge(held::add);
        return held.digest == digest;
    }

    private void add(WeightPart piece) {
        digest = Field.add(digest, Field.multiply(piece.randomBits(seed) >>> 4, Field.of(piece.amount())));
    }
}
