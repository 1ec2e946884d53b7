package spectral.sketch;

import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.resistance.SamplingScores;

/** Resistance estimates from the visible sample of a sketch, in true units, for any pair of nodes. All on the heap. */
record Resistances(double[] degrees, Components components, SamplingScores scores, int unitExponent) {
    // Below this share of the degrees' part, the rest of an estimate is mostly noise. Leaving it out keeps a dense
    // graph's sample the same from one decode to the next.
    private static final double NOISE_SHARE = 0.3;

    static Resistances of(Job job, Graph visible, double[] degrees, long seed) {
        SamplingScores scores = SamplingScores.of(job, visible, SpanningForest.of(job, visible), seed);
        return new Resistances(degrees, Components.of(job, visible), scores, visible.unitExponent());
    }

    /** If not, the resistance is infinite. Nodes that came after the decode are connected to nothing. */
    boolean areConnected(int low, int high) {
        return high < degrees.length && components.find(low) == components.find(high);
    }

    /** The part that comes from cuts around sets of nodes, raised as {@link SamplingScores} does. */
    double ofCuts(int low, int high) {
        return Math.scalb(scores.beyondDegrees(low, high), -unitExponent);
    }

    double ofThinCuts(int low, int high) {
        return Math.max(0, ofCuts(low, high) - NOISE_SHARE * (1 / degrees[low] + 1 / degrees[high]));
    }
}
