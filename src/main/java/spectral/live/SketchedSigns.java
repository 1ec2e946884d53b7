package spectral.live;

import spectral.graph.Pairs;
import spectral.graph.SignedGraph;
import spectral.sketch.EdgeUpdates;

/** How a graph's nodes and edges stand in its sketch. In the {@link MatchedSample} a signed graph's edges are folded. */
enum SketchedSigns {
    NONE,
    /** The sketch is of the cover, and the sample of the leading copies counts. */
    COVER;

    static final long NO_PAIR = -1;

    int copies() {
        return this == NONE ? 1 : 2;
    }

    EdgeUpdates lift(EdgeUpdates sketch) {
        if (this == NONE) {
            return sketch;
        }
        return (id, source, target, oldWeight, newWeight) -> {
            if (Math.signum(oldWeight) * Math.signum(newWeight) < 0) {
                changeCopies(sketch, id, source, target, oldWeight, 0);
                changeCopies(sketch, id, source, target, 0, newWeight);
            } else {
                changeCopies(sketch, id, source, target, oldWeight, newWeight);
            }
        };
    }

    long inSketch(long pair) {
        return this == NONE ? pair : SignedGraph.leadingCopy(pair);
    }

    /** {@link #NO_PAIR} for a copy that does not count. */
    long inGraph(long pair) {
        if (this == NONE) {
            return pair;
        }
        return SignedGraph.leads(Pairs.first(pair))
                ? SignedGraph.foldCopy(Pairs.first(pair), Pairs.second(pair))
                : NO_PAIR;
    }

    private static void changeCopies(
            EdgeUpdates sketch, long id, int source, int target, double oldWeight, double newWeight) {
        int other = 2 * target + (oldWeight < 0 || newWeight < 0 ? 1 : 0);
        sketch.change(id, 2 * source, other, Math.abs(oldWeight), Math.abs(newWeight));
        sketch.change(id, 2 * source + 1, other ^ 1, Math.abs(oldWeight), Math.abs(newWeight));
    }
}
