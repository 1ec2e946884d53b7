package spectral.sparsify;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.linalg.Interval;
import spectral.operator.GraphOperator;
import spectral.operator.Sampleable;
import spectral.operator.StoredOperator;
import spectral.operator.WithEdgeList;

/**
 * Measures any candidate H against a graph G on the same nodes. The bounds hold as {@link Certificate} states, and each
 * lies within 0.2% of its eigenvalue. {@code lambdaMin} is 0 if H splits a component of G, and {@code lambdaMax} is
 * infinite if H joins two. All memory is freed on return.
 */
public final class Verification {
    private static final Certificate.Gaps GAPS = new Certificate.Gaps(0.0018, 0.0018);

    private static final Certificate.Gaps ROUGH_GAPS = new Certificate.Gaps(0.012, 0.007);

    private Verification() {}

    public static Measurement measure(Job job, Graph graph, Graph candidate, long seed) {
        return measure(job, new StoredOperator(graph), candidate, seed);
    }

    public static Measurement measure(Job job, GraphOperator graph, Graph candidate, long seed) {
        return measureListingIfSmall(job, graph, candidate, GAPS, seed);
    }

    private static Measurement measureListingIfSmall(
            Job job, GraphOperator graph, Graph candidate, Certificate.Gaps gaps, long seed) {
        try (Job scratch = job.scope()) {
            Graph listed = graph instanceof Sampleable implicit ? implicit.list(scratch, candidate.edgeCount()) : null;
            return measure(scratch, listed == null ? graph : new StoredOperator(listed), candidate, gaps, seed);
        }
    }

    /** To about 1% of each eigenvalue. A first pass samples the edges, which shows their components. */
    public static Measurement measure(Job job, EdgePasses graph, Graph candidate, long seed) {
        try (Job scratch = job.scope();
                StreamSample stream = graph.sample(scratch, new Goal.Epsilon(0.9), seed)) {
            Graph drawn = stream.take(scratch).graph();
            int nodeCount = Math.max(drawn.nodeCount(), candidate.nodeCount());
            Graph sample = onNodes(scratch, drawn, nodeCount);
            return measure(
                    scratch,
                    new StreamedOperator(graph, stream.edgesSeen(), () -> sample),
                    onNodes(scratch, candidate, nodeCount),
                    ROUGH_GAPS,
                    seed);
        }
    }

    /** To about 1% of each eigenvalue, in half the steps. */
    public static Measurement measureRoughly(Job job, Graph graph, Graph candidate, long seed) {
        return measure(job, new StoredOperator(graph), candidate, ROUGH_GAPS, seed);
    }

    public static Measurement measureRoughly(Job job, GraphOperator graph, Graph candidate, long seed) {
        return measureListingIfSmall(job, graph, candidate, ROUGH_GAPS, seed);
    }

    /** The same for a graph that is read again for each step, in any order. */
    public static Measurement measureRoughly(Job job, EdgeStream graph, Graph candidate, long seed) {
        try (Job scratch = job.scope()) {
            int nodeCount = candidate.nodeCount();
            Components ofGraph = new Components(nodeCount);
            Components joined = Components.of(job, candidate);
            EdgeList bridges = new EdgeList(scratch.arena());
            long[] edges = {0};
            graph.forEachEdge(job, (source, target, weight) -> {
                edges[0]++;
                ofGraph.join(source, target);
                if (joined.join(source, target)) {
                    bridges.add(source, target, Math.scalb(weight, -candidate.unitExponent()));
                }
            });
            if (edges[0] == 0 || candidate.edgeCount() == 0) {
                return withNoEdges(edges[0], candidate.edgeCount());
            }
            Graph standIn = bridges.size() == 0
                    ? candidate
                    : GraphBuilder.like(scratch, candidate, List.of(withEdgesOf(scratch, candidate, bridges)));
            return certify(
                    scratch,
                    new StreamedOperator(EdgePasses.of(graph), edges[0], () -> standIn),
                    ofGraph,
                    candidate,
                    0,
                    ROUGH_GAPS,
                    seed);
        }
    }

    private static Measurement measure(
            Job job, GraphOperator graph, Graph candidate, Certificate.Gaps gaps, long seed) {
        if (graph.edgeCount() == 0 || candidate.edgeCount() == 0) {
            return withNoEdges(graph.edgeCount(), candidate.edgeCount());
        }
        int exponent = candidate.unitExponent() - graph.unitExponent();
        Interval ratios = graph instanceof WithEdgeList stored ? weightRatios(job, stored.edges(), candidate) : null;
        if (ratios != null && ratios.high() <= ratios.low() * (1 + gaps.high())) {
            return new Measurement(inTrueUnits(ratios.low(), exponent), inTrueUnits(ratios.high(), exponent));
        }
        return certify(job, graph, graph.components(job), candidate, exponent, gaps, seed);
    }

    private static Graph onNodes(Job job, Graph graph, int nodeCount) {
        return graph.nodeCount() == nodeCount
                ? graph
                : GraphBuilder.inUnit(
                        job,
                        nodeCount,
                        graph.unitExponent(),
                        List.of(withEdgesOf(job, graph, new EdgeList(job.arena()))));
    }

    /** {@code exponent} is that of the candidate's unit over the graph's. */
    private static Measurement certify(
            Job job,
            GraphOperator graph,
            Components ofGraph,
            Graph candidate,
            int exponent,
            Certificate.Gaps gaps,
            long seed) {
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
            Certificate certificate = Certificate.of(scratch, graph, candidate, ends, Hashing.derive(seed, "verify"));
            certificate.prove(reached -> gaps, reached -> false);
            return new Measurement(
                    splitsNone ? inTrueUnits(certificate.bounds().low(), exponent) : 0,
                    joinsNone ? inTrueUnits(certificate.bounds().high(), exponent) : Double.POSITIVE_INFINITY);
        }
    }

    private static EdgeList withEdgesOf(Job job, Graph graph, EdgeList edges) {
        graph.forEachEdge(job, edges::add);
        return edges;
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

    private static Measurement withNoEdges(long ofGraph, long ofCandidate) {
        return ofGraph > 0 ? new Measurement(0, 0) : new Measurement(1, ofCandidate > 0 ? Double.POSITIVE_INFINITY : 1);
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
