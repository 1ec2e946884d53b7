package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import spectral.memory.Arena;
import spectral.memory.LongMap;

/** How many relationships a maintained graph has, how many of them are skipped, and which have a bad weight. */
final class RelationshipCounts {
    private final LongMap badIds;
    private long relationships;
    private long skipped;
    private long namedBadId = LongMap.ABSENT;

    RelationshipCounts(Arena arena) {
        badIds = new LongMap(arena);
    }

    long relationships() {
        return relationships;
    }

    long skipped() {
        return skipped;
    }

    void change(long id, double oldWeight, double newWeight) {
        count(oldWeight, -1);
        count(newWeight, 1);
        if (Double.isNaN(newWeight)) {
            badIds.put(id, 0);
            namedBadId = id;
        } else if (Double.isNaN(oldWeight)) {
            badIds.remove(id);
        }
    }

    /** The latest relationship with a bad weight, or another once that is repaired, or else {@link LongMap#ABSENT}. */
    long badId() {
        if (badIds.size() == 0) {
            return LongMap.ABSENT;
        }
        if (namedBadId == LongMap.ABSENT || badIds.get(namedBadId) == LongMap.ABSENT) {
            badIds.forEach((id, unused) -> namedBadId = id);
        }
        return namedBadId;
    }

    void write(DataOutput out) throws IOException {
        out.writeLong(relationships);
        out.writeLong(skipped);
        StoredFile.writeMap(badIds, out);
    }

    void read(DataInput in) throws IOException {
        relationships = in.readLong();
        skipped = in.readLong();
        StoredFile.readMap(badIds, in);
    }

    private void count(double weight, int change) {
        if (weight != Changes.ABSENT) {
            relationships += change;
            skipped += Changes.counts(weight) ? 0 : change;
        }
    }
}
