package spectral.sketch.heavy;

import java.util.List;
import spectral.graph.Aggregation;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.InputException;
import spectral.graph.Job;

/** A {@link RowDecoder} whose samples are graphs. A step of its chain takes one solve for each node. */
final class HeavyDecoder {
    /** The most by which the heaviest weight may exceed the lightest. Each doubling adds a class of tables. */
    public static final int WIDEST_SPREAD = 1 << 10;

    private final GraphChain edges;
    private final RowDecoder rows;

    /** The sketch must stand for a graph: every delete in it has its insert. */
    public HeavyDecoder(Job job, HeavySketch sketch) {
        if (!sketch.rows.classes.isEmpty()) {
            requireNarrowSpread(Math.scalb(1.0, sketch.rows.classes.lastKey() - sketch.rows.classes.firstKey()));
        }
        edges = new GraphChain(sketch.edges);
        rows = new RowDecoder(job, sketch.rows);
    }

    /** A sample of about {@code rate} edges per node with matched degrees, up to the last node that has an edge. */
    public Graph sample(Job job, double rate) {
        return GraphBuilder.fromTrueWeights(
                job, rows.columnsUsed(), List.of(edges.listOf(job, rows.sample(job, rate))), Aggregation.SUM);
    }

    static void requireNarrowSpread(double spread) {
        if (spread > WIDEST_SPREAD * (1 + 1e-9)) {
            throw new InputException(
                    "The method 'heavyHitters' takes weights within a factor of " + WIDEST_SPREAD
                            + " of each other, and this graph's are further apart. Use the method 'sketch' or 'resistance', which take any weights.");
        }
    }
}
