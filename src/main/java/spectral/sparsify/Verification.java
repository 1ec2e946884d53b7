package spectral.sparsify;

import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.linalg.Grounding;
import spectral.linalg.Interval;
import spectral.linalg.Lanczos;
import spectral.linalg.LaplacianSolver;
import spectral.resistance.CoarseGraph;

/**
 * Measures any candidate H against a graph G on the same nodes. The bounds hold as {@link Lanczos} states, and each
 * lies within 0.2% of its eigenvalue. {@code lambdaMin} is 0 if H splits a component of G, and {@code lambdaMax} is
 * infinite if H joins two. All memory is freed on return.
 */
public final class Verification {
    private static final double WIDEST_GAP = 0.002;
    private static final double SOLVE_TOLERANCE = 1e-5;
    private static final int MOST_STEPS = 2000;

    // A run finds its largest ratio quickly. If the smallest is far below that, the opposite run finds it sooner.
    private static final double WIDEST_SPREAD_FOR_ONE_RUN = 8;
    private static final int MOST_FACTORED_EDGES_PER_NODE = 64;

    private Verification() {}

    public static Measurement measure(Job job, Graph graph, Graph candidate, long seed) {
        if (graph.edgeCount() == 0 || candidate.edgeCount() == 0) {
            return new Measurement(graph.edgeCount() == 0 ? 1 : 0, lambdaMaxWithNoEdges(graph, candidate));
        }
        if (isCopy(job, graph, candidate)) {
            return Measurement.EXACT;
        }
        Components ofGraph = Components.of(job, graph);
        Components ofCandidate = Components.of(job, candidate);
        double lambdaMin = 0;
        double lambdaMax = Double.POSITIVE_INFINITY;
        boolean joinsNone = ofGraph.contains(ofCandidate);
        if (ofCandidate.contains(ofGraph)) {
            Interval inverse = ratios(job.part(0, 0.7), graph, candidate, joinsNone, seed);
            lambdaMin = 1 / inverse.high();
            lambdaMax = 1 / inverse.low();
        }
        if (joinsNone && Double.isInfinite(lambdaMax)) {
            lambdaMax = ratios(job.part(0.7, 1), candidate, graph, false, seed).high();
        }
        return new Measurement(lambdaMin, lambdaMax);
    }

    /** A graph that came back whole should measure exactly 0, with no allowance for rounding. */
    private static boolean isCopy(Job job, Graph graph, Graph candidate) {
        boolean same = graph.edgeCount() == candidate.edgeCount() && graph.unitExponent() == candidate.unitExponent();
        for (int node = 0; same && node < graph.nodeCount(); node++) {
            same = graph.rowEnd(node) == candidate.rowEnd(node);
        }
        for (long edge = 0; same && edge < graph.edgeCount(); edge++) {
            job.tick(edge);
            same = graph.targets().get(edge) == candidate.targets().get(edge)
                    && graph.weights().get(edge) == candidate.weights().get(edge);
        }
        return same;
    }

    private static double lambdaMaxWithNoEdges(Graph graph, Graph candidate) {
        if (candidate.edgeCount() > 0) {
            return Double.POSITIVE_INFINITY;
        }
        return graph.edgeCount() == 0 ? 1 : 0;
    }

    /** Bounds the ratio of the two energies. The low end is 0 unless it was wanted and came tight as well. */
    private static Interval ratios(Job job, Graph numerator, Graph denominator, boolean lowWanted, long seed) {
        try (Job scratch = job.scope()) {
            job.progress().report("certificate", 0);
            Lanczos lanczos = Lanczos.of(
                    scratch,
                    numerator,
                    solver(scratch, denominator, seed),
                    SOLVE_TOLERANCE,
                    Hashing.derive(seed, "verify"));
            while (true) {
                lanczos.advance(Math.max(4, lanczos.steps() / 16));
                job.progress().report("certificate", lanczos.steps() / (lanczos.steps() + 100.0));
                Interval reached = lanczos.reached();
                Interval bounds = lanczos.bounds();
                boolean highTight = bounds.high() <= reached.high() * (1 + WIDEST_GAP);
                boolean lowTight = lowWanted && bounds.low() >= reached.low() * (1 - WIDEST_GAP / 2);
                boolean lowPending =
                        lowWanted && !lowTight && reached.high() < WIDEST_SPREAD_FOR_ONE_RUN * reached.low();
                if ((highTight && !lowPending) || lanczos.isExhausted() || lanczos.steps() >= MOST_STEPS) {
                    int exponent = numerator.unitExponent() - denominator.unitExponent();
                    return inTrueUnits(lowTight ? bounds.low() : 0, bounds.high(), exponent);
                }
            }
        }
    }

    private static Interval inTrueUnits(double low, double high, int exponent) {
        double trueHigh = Math.scalb(high, exponent);
        if (!(trueHigh >= Double.MIN_NORMAL && trueHigh < 1 / Double.MIN_NORMAL)) {
            throw new InputException("The candidate's weights differ from the graph's by more than floating point can"
                    + " express. Check that both weight properties are the intended ones.");
        }
        return new Interval(Math.scalb(low, exponent), trueHigh);
    }

    private static LaplacianSolver solver(Job job, Graph graph, long seed) {
        SpanningForest forest = SpanningForest.of(job, graph);
        boolean dense = graph.edgeCount() > (long) MOST_FACTORED_EDGES_PER_NODE * graph.nodeCount();
        Graph factored = dense ? CoarseGraph.of(job, graph, forest, Hashing.derive(seed, "coarse")) : graph;
        return LaplacianSolver.of(job, graph, factored, Grounding.of(graph, forest), Hashing.derive(seed, "factor"));
    }
}
