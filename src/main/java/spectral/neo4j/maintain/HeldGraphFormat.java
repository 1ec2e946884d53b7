package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.live.ChangingGraph;

/**
 * A {@link ChangingGraph} in a checkpoint: a long count, and for each run of equal relationships its two int ends,
 * double weight and int repeats. A plain graph's ends are its nodes, the lower first, and from format 3 on they may be
 * equal. Those of a membership are twice the member's number, and twice the group's plus 1.
 */
final class HeldGraphFormat {
    private HeldGraphFormat() {}

    public static void write(Job job, ChangingGraph graph, DataOutput out) throws IOException {
        long[] count = {0};
        graph.forEachRelationship(job, (edge, weight, repeats) -> count[0]++);
        out.writeLong(count[0]);
        try {
            graph.forEachRelationship(job, (edge, weight, repeats) -> {
                try {
                    out.writeLong(graph.kind().endsOf(edge));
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

    public static void readInto(Job job, ChangingGraph graph, int nodeCount, DataInput in) throws IOException {
        int ends = graph.kind().endsPerNode();
        for (long left = in.readLong(); left > 0; left--) {
            int first = in.readInt();
            int second = in.readInt();
            double weight = in.readDouble();
            int repeats = in.readInt();
            boolean joinsEnds =
                    first >= 0 && (graph.kind().hasGroups() ? first % 2 == 0 && second % 2 == 1 : first <= second);
            if (!joinsEnds || Math.max(first, second) / ends >= nodeCount || !(weight > 0 && Double.isFinite(weight))) {
                throw new IOException("It holds an impossible relationship.");
            }
            for (int repeat = 0; repeat < repeats; repeat++) {
                job.tick(left + repeat);
                graph.change(Pairs.of(first / ends, second / ends), 0, weight);
            }
        }
    }
}
