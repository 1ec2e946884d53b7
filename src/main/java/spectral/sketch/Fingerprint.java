package spectral.sketch;

import spectral.graph.Hashing;

/**
 * A 61-bit linear digest, which can be taken from a sketch's slots or summed straight from the relationships. Equal
 * digests show that a sketch stands for just those relationships.
 */
public final class Fingerprint implements EdgeUpdates {
    private static final int SUMS_READ = 3;

    private final long seed;
    private final long[] sums = new long[SUMS_READ];
    private long digest;

    public Fingerprint(SketchOptions options) {
        seed = options.seed();
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        if (oldWeight != 0) {
            add(Entry.of(seed, id, source, target, -oldWeight));
        }
        if (newWeight != 0) {
            add(Entry.of(seed, id, source, target, newWeight));
        }
    }

    public boolean matches(GraphSketch sketch) {
        Fingerprint held = new Fingerprint(sketch.options());
        sketch.slots.forEach((id, block) -> {
            long[] first = new long[SUMS_READ];
            sketch.slots.addSums(id, block, first);
            held.addSlot(id, sketch.slots.count(block), sketch.slots.degreeUnits(block), first);
        });
        return held.digest == digest;
    }

    private void add(Entry entry) {
        int count = Long.signum(entry.amount());
        PowerSums.termsOf(entry.key(), entry.amount(), sums);
        addSlot(Slots.id(entry.low(), entry.level()), count, entry.degreeUnits(), sums);
        PowerSums.termsOf(entry.key(), -entry.amount(), sums);
        addSlot(Slots.id(entry.high(), entry.level()), count, entry.degreeUnits(), sums);
    }

    private void addSlot(long id, long count, long degreeUnits, long[] firstSums) {
        addTerm(id, -1, Field.of(count));
        addTerm(id, -2, Field.of(degreeUnits));
        for (int j = 0; j < SUMS_READ; j++) {
            addTerm(id, j, firstSums[j]);
        }
    }

    private void addTerm(long id, int position, long value) {
        digest = Field.add(digest, Field.multiply(Hashing.hash(Hashing.hash(seed, position), id) >>> 4, value));
    }
}
