package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import spectral.live.SamplingEffort;
import spectral.neo4j.config.GraphSelection;

/**
 * The content of a checkpoint's {@link StoredFile}, in {@link DataOutput}'s encodings. A list is an int and that many items; a
 * map is a long and that many pairs of longs.
 *
 * <pre>
 * Storage       the definition's id, as text
 * StoreStamp    long store created, long store random, long last transaction, int its checksum, long its time
 * (format 2)    list of types and list of labels that were followed, int level, int redraws
 * NodeNumbers   list of long node ids
 * Tally         long relationships, long skipped, map of the ids with a bad weight
 * Mirror        map from node id to twice its relationships, plus 1 if it has a label; empty with no label filter
 * Follower      as SketchFormat, BundleFormat or HeldGraphFormat draws it; for a signed graph, the sketch of its cover
 * </pre>
 */
final class CheckpointFormat {
    private CheckpointFormat() {}

    public static void writeHead(GraphSelection followed, SamplingEffort effort, DataOutput out) throws IOException {
        StoredFile.writeNames(followed.types(), out);
        StoredFile.writeNames(followed.labels(), out);
        out.writeInt(effort.level());
        out.writeInt(effort.redraws());
    }

    /** {@code wanted} is the definition's graph with each {@code '*'} spelt out, which format 1 took as a name. */
    public static SamplingEffort readHead(int version, GraphSelection defined, GraphSelection wanted, DataInput in)
            throws IOException {
        List<String> types = version == 1 ? defined.types() : StoredFile.readNames(in);
        List<String> labels = version == 1 ? defined.labels() : StoredFile.readNames(in);
        if (!types.equals(wanted.types()) || !labels.equals(wanted.labels())) {
            throw new IOException("It was made when `'*'` stood for something else.");
        }
        try {
            return version == 1 ? SamplingEffort.RESERVE : new SamplingEffort(in.readInt(), in.readInt());
        } catch (IllegalArgumentException impossible) {
            throw new IOException(impossible.getMessage(), impossible);
        }
    }
}
