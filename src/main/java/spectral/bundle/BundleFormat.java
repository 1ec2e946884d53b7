package spectral.bundle;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import spectral.graph.Job;

/**
 * A {@link DynamicBundle}'s edges as bytes, big-endian. The spanners are built again from them. The container gives the
 * version and the checksum.
 *
 * <pre>
 * long number of edges, and for each: int lower end, int higher end, short exponent, long amount
 * </pre>
 */
public final class BundleFormat {
    private BundleFormat() {}

    public static void write(DynamicBundle bundle, DataOutput out) throws IOException {
        out.writeLong(bundle.edgeCount());
        bundle.forEachEdge(piece -> {
            out.writeLong(piece.pair());
            out.writeShort(piece.exponent());
            out.writeLong(piece.amount());
        });
    }

    /** Adds the stored edges to a bundle. Their nodes must lie below {@code nodeLimit}. */
    public static void readInto(Job job, DynamicBundle bundle, int nodeLimit, DataInput in) throws IOException {
        for (long left = in.readLong(); left > 0; left--) {
            job.tick(left);
            WeightPart piece = new WeightPart(in.readLong(), in.readShort(), in.readLong());
            if (piece.low() < 0 || piece.low() >= piece.high() || piece.high() >= nodeLimit) {
                throw new IOException("The stored bundle has an unknown node.");
            }
            if (piece.exponent() < WeightPart.LOWEST_EXPONENT
                    || piece.exponent() > Double.MAX_EXPONENT
                    || piece.amount() < 1L << WeightPart.FRACTION_BITS) {
                throw new IOException("The stored bundle has an impossible weight.");
            }
            bundle.add(piece);
        }
    }
}
