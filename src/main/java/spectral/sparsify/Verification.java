package spectral.sparsify;

import org.jspecify.annotations.Nullable;
import spectral.certificate.Certificate;
import spectral.certificate.Energy;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.linalg.Interval;

/**
 * Measures any candidate H against a graph G on the same nodes. The bounds hold as {@link Certificate} states, and each
 * lies within 0.2% of its eigenvalue. {@code lambdaMin} is 0 if H splits a component of G, and {@code lambdaMax} is
 * infinite if H joins two. All memory is freed on return.
 */
public final class Verification {
    private static final Certificate.Gaps GAPS = new Certificate.Gaps(0.0018, 0.0018);

    private Verification() {}

    public static Measurement measure(Job job, Graph graph, Graph candidate, long seed) {
        if (graph.edgeCount() == 0 || candidate.edgeCount() == 0) {
            return new Measurement(graph.edgeCount() == 0 ? 1 : 0, lambdaMaxWithNoEdges(graph, candidate));
        }
        int exponent = candidate.unitExponent() - graph.unitExponent();
        Interval ratios = weightRatios(job, graph, candidate);
        if (ratios != null && ratios.high() <= ratios.low() * (1 + GAPS.high())) {
            return new Measurement(inTrueUnits(ratios.low(), exponent), inTrueUnits(ratios.high(), exponent));
        }
        Components ofGraph = Components.of(job, graph);
        Components ofCandidate = Components.of(job, candidate);
        boolean joinsNone = ofGraph.contains(ofCandidate);
        boolean splitsNone = ofCandidate.contains(ofGraph);
        if (!joinsNone && !splitsNone) {
            return new Measurement(0, Double.POSITIVE_INFINITY);
        }
        Certificate.Ends ends = joinsNone && splitsNone
                ? Certificate.Ends.BOTH
                : joinsNone ? Certificate.Ends.HIGH : Certificate.Ends.LOW;
        try (Job scratch = job.scope()) {
            Certificate certificate =
                    Certificate.of(scratch, Energy.of(graph), candidate, ends, Hashing.derive(seed, "verify"));
            certificate.prove(reached -> GAPS, reached -> false);

            return new Measurement(
                    splitsNone ? inTrueUnits(certificate.bounds().low(), exponent) : 0,
                    joinsNone ? inTrueUnits(certificate.bounds().high(), exponent) : Double.POSITIVE_INFINITY);
        }
    }

    /**
     * The ratios of the weights, if both graphs have the same edges, and else null. They hold the spectrum, and let a graph that
     * came back whole measure exactly 0.
     */
    private static @Nullable Interval weightRatios(Job job, Graph graph, Graph candidate) {
        boolean same = graph.edgeCount() == candidate.edgeCount();
        for (int node = 0; same && node < graph.nodeCount(); node++) {
            same = graph.rowEnd(node) == candidate.rowEnd(node);
        }
        double low = Double.POSITIVE_INFINITY;
        double high = 0;
        for (long edge = 0; same && edge < graph.edgeCount(); edge++) {
            job.tick(edge);
            same = graph.targets().get(edge) == candidate.targets().get(edge);
            double ratio = candidate.weights().get(edge) / graph.weights().get(edge);
            low = Math.min(low, ratio);
            high = Math.max(high, ratio);
        }
        return same ? new Interval(low, high) : null;
    }

    private static double lambdaMaxWithNoEdges(Graph graph, Graph candidate) {
        if (candidate.edgeCount() > 0) {
            return Double.POSITIVE_INFINITY;
        }
        return graph.edgeCount() == 0 ? 1 : 0;
    }

    private static double inTrueUnits(double ratio, int exponent) {
        double scaled = Math.scalb(ratio, exponent);
        if (!(scaled >= Double.MIN_NORMAL && scaled < 1 / Double.MIN_NORMAL)) {
            throw new InputException("The candidate's weights differ from the graph's by more than floating point can"
                    + " express. Check that both weight properties are the intended ones.");
        }
        return scaled;
    }
}
