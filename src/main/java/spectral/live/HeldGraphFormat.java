package spectral.live;

import static spectral.live.Adjacency.first;
import static spectral.live.Adjacency.second;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import spectral.graph.Job;

/** A {@link HeldGraph} in a checkpoint: a long count, and for each run of equal relationships its two int ends, double weight and int repeats. */
final class HeldGraphFormat {
    private HeldGraphFormat() {}

    static void write(HeldGraph graph, DataOutput out) throws IOException {
        long[] count = {0};
        graph.forEachRelationship((pair, weight, repeats) -> count[0]++);
        out.writeLong(count[0]);
        try {
            graph.forEachRelationship((pair, weight, repeats) -> {
                try {
                    out.writeLong(pair);
                    out.writeDouble(weight);
                    out.writeInt(repeats);
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            });
        } catch (UncheckedIOException failure) {
            throw new IOException(failure.getMessage(), failure);
        }
    }

    static void readInto(Job job, HeldGraph graph, int nodeCount, DataInput in) throws IOException {
        HeldGraph.Kind kind = graph.kind();
        for (long left = in.readLong(); left > 0; left--) {
            long pair = in.readLong();
            double weight = in.readDouble();
            int repeats = in.readInt();
            boolean joinsEnds = kind.similarity() == null
                    ? first(pair) < second(pair)
                    : first(pair) % 2 == 0 && second(pair) % 2 == 1;
            if (!joinsEnds
                    || pair < 0
                    || kind.nodeOf(Math.max(first(pair), second(pair))) >= nodeCount
                    || !(weight > 0 && Double.isFinite(weight))) {
                throw new IOException("It holds an impossible relationship.");
            }
            for (int repeat = 0; repeat < repeats; repeat++) {
                job.tick(left + repeat);
                graph.change(pair, 0, weight);
            }
        }
    }
}
