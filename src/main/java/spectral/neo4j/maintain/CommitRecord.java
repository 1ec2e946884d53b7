package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.neo4j.store.WeightReader;

/**
 * What one transaction did to any watched graph, recorded once for all of them. Each graph filters it on its own thread. It is on the
 * heap, at 32 bytes a change and the values of the watched properties, and counts against the {@link HeapAllowance} until its last
 * holder releases it. Once it is shared it no longer changes.
 */
final class CommitRecord {
    /** In place of a label, for a node that was deleted. */
    static final int ALL_LABELS = -2;

    private static final int WORDS = 4;
    // An upper bound for a reference, and about the record's own objects and a queue's entry.
    private static final int BYTES_PER_VALUE = 8;
    private static final int OVERHEAD = 160;
    private static final int BYTES_PER_HOLDER = 48;
    private static final Kind[] KINDS = Kind.values();

    private final HeapAllowance heap;
    private final int keyCount;
    private final AtomicInteger holders = new AtomicInteger(1);
    // For each change: its kind and its type or label, an id, and a relationship's two ends.
    private long[] words = LongArrays.EMPTY_ARRAY;
    // For each change and key: the old value, and the new one or null if it is unchanged.
    private @Nullable Value[] values = new Value[0];
    private int size;
    private long bytes;
    private long credit;

    enum Kind {
        CREATED,
        CHANGED,
        DELETED,
        LABELLED
    }

    /** The commit does not fit, so its graphs have to read the store again. */
    static final class NoRoom extends RuntimeException {
        private static final long serialVersionUID = 1L;

        NoRoom() {
            super(null, null, false, false);
        }
    }

    CommitRecord(HeapAllowance heap, int keyCount) {
        this.heap = heap;
        this.keyCount = keyCount;
    }

    /** Returns its place. */
    int add(Kind kind, int token, long id, long source, long target) {
        if (WORDS * size == words.length) {
            int capacity = size + size / 2 + 2;
            long bytesEach = WORDS * Long.BYTES + 2L * keyCount * BYTES_PER_VALUE;
            charge(capacity * bytesEach + (size == 0 ? OVERHEAD : 0));
            words = Arrays.copyOf(words, WORDS * capacity);
            values = Arrays.copyOf(values, 2 * keyCount * capacity);
            credit += size * bytesEach;
        }
        words[WORDS * size] = (long) token << Integer.SIZE | kind.ordinal();
        words[WORDS * size + 1] = id;
        words[WORDS * size + 2] = source;
        words[WORDS * size + 3] = target;
        return size++;
    }

    @Nullable
    Value old(int place, int slot) {
        return values[2 * (keyCount * place + slot)];
    }

    void setOld(int place, int slot, Value value) {
        set(2 * (keyCount * place + slot), value);
    }

    void setNew(int place, int slot, Value value) {
        set(2 * (keyCount * place + slot) + 1, value);
    }

    /** Also for what the reader keeps beside it. */
    void charge(long more) {
        if (more > credit) {
            // In lumps, since all committing threads share the count.
            long lump = Math.max(more - credit, Math.min(bytes / 8, 1 << 16));
            if (bytes + lump > heap.mostForCommits() || !heap.tryTakeForCommits(lump)) {
                throw new NoRoom();
            }
            bytes += lump;
            credit += lump;
        }
        credit -= more;
    }

    /** A further hold, for a graph that has at most so many changes here. */
    ChangeQueue.Commit shareWith(Interests.Interest interest, long count) {
        charge(BYTES_PER_HOLDER);
        holders.incrementAndGet();
        return new Share(this, interest, count);
    }

    void release() {
        if (holders.decrementAndGet() == 0) {
            heap.tryTakeForCommits(-bytes);
        }
    }

    private void set(int at, Value value) {
        charge(value.estimatedHeapUsage());
        values[at] = value;
    }

    private void replay(Interests.Interest interest, Changes changes) {
        WeightReader weights = new WeightReader(interest.named());
        for (int place = 0; place < size; place++) {
            Kind kind = KINDS[(int) words[WORDS * place]];
            int token = (int) (words[WORDS * place] >> Integer.SIZE);
            long id = words[WORDS * place + 1];
            if (kind == Kind.LABELLED) {
                if (interest.wantsLabel(token)) {
                    changes.labels(id);
                }
            } else if (interest.wants(token) && (kind != Kind.CHANGED || isChanged(place, interest.slots()))) {
                double before = kind == Kind.CREATED ? Changes.ABSENT : weight(place, false, interest.slots(), weights);
                double after = kind == Kind.DELETED ? Changes.ABSENT : weight(place, true, interest.slots(), weights);
                // One that stays outside the filter is passed on too: a read may have seen half of its change, which
                // may pass.
                if (kind == Kind.CHANGED || before != Changes.ABSENT || after != Changes.ABSENT) {
                    changes.relationship(id, words[WORDS * place + 2], words[WORDS * place + 3], before, after);
                }
            }
        }
    }

    private boolean isChanged(int place, int[] slots) {
        for (int slot : slots) {
            if (values[2 * (keyCount * place + slot) + 1] != null) {
                return true;
            }
        }
        return false;
    }

    /** As {@link Changes} gives it. */
    private double weight(int place, boolean after, int[] slots, WeightReader weights) {
        if (!weights.filter().passes(index -> value(place, slots[index], after))) {
            return Changes.ABSENT;
        }
        Value weight = weights.readsProperty() ? value(place, slots[slots.length - 1], after) : Values.NO_VALUE;
        return weights.skips(words[WORDS * place + 2], words[WORDS * place + 3])
                ? 0
                : weights.weight((int) (words[WORDS * place] >> Integer.SIZE), weight);
    }

    private Value value(int place, int slot, boolean after) {
        Value changed = after ? values[2 * (keyCount * place + slot) + 1] : null;
        return changed != null ? changed : Objects.requireNonNullElse(old(place, slot), Values.NO_VALUE);
    }

    private record Share(CommitRecord record, Interests.Interest interest, long size) implements ChangeQueue.Commit {
        @Override
        public long heapBytes() {
            return record.bytes - record.credit;
        }

        @Override
        public void replayTo(Changes changes) {
            record.replay(interest, changes);
        }

        @Override
        public void release() {
            record.release();
        }
    }
}
