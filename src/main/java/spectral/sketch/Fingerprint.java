package spectral.sketch;

import spectral.graph.Hashing;

/**
 * A 61-bit linear digest, which can be taken from a sketch's slots or summed straight from the relationships. Equal
 * digests show that a sketch stands for just those relationships.
 */
public final class Fingerprint implements EdgeUpdates {
    private static final int SUMS_READ = 3;

    private final long seed;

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
        sketch.slots().forEach((id, block) -> {
            long[] first = new long[SUMS_READ];
            sketch.slots().addSums(id, block, first);
            held.addSlot(id, sketch.slots().count(block), sketch.slots().degreeUnits(block), first);
        });
        return held.digest == digest;
    }

    private void add(Entry entry) {
        addAt(entry.low(), entry);
        addAt(entry.high(), entry);
    }

    private void addAt(int node, Entry entry) {
        long[] sums = new long[SUMS_READ];
        PowerSums.addEntry(sums, entry.key(), Entry.amountAt(node, entry.key(), entry.amount()));
        PowerSums.reduce(sums);
        addSlot(Slots.id(node, entry.level()), Long.signum(entry.amount()), entry.degreeUnits(), sums);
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
