package spectral.sparsify;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.Grounding;
import spectral.linalg.Interval;
import spectral.linalg.Mixing;
import spectral.linalg.Preconditioner;
import spectral.operator.GraphOperator;
import spectral.operator.StoredOperator;

/**
 * Brackets the range of xᵀL_H x / xᵀL_G x for a graph G and a candidate H on the same nodes, with no solves.
 *
 * <p>The ratio stays below θ just when θ·L_G − L_H is positive definite, which {@link Definiteness} tests, and likewise
 * for the lower end. {@link #reached} lies inside the true range. {@link #bounds} holds it, but for a probability of
 * {@link #FAILURE_PROBABILITY} over the seed; that is proved with rounding for {@link FloatStarts}, and else for exact
 * arithmetic. Each step is one pass over G and one over H, for both ends and all starts together. It holds about 500 bytes a node on
 * the heap, or 800 if G is read, and at most two factors in the job's arena.
 */
final class Certificate {
    public static final double FAILURE_PROBABILITY = 1e-6;

    // Preconditioning by two more passes over H pays once G has this many times its edges (measured).
    private static final int LEAST_COST_RATIO_FOR_LIFT = 10;
    // Independent starts may each fail more often, so together they need fewer passes. Eight pay where a pass is a
    // read, and two unless each has a factor to solve with.
    private static final int STARTS_IF_STREAMED = 8;
    // The share of an end's gap that may be lost by testing before the ascent has ended.
    private static final double SHORTFALL = 0.4;
    // Beyond this, H is a poor preconditioner for the upper end, where G has the larger energies.
    private static final double WIDEST_SPREAD_FOR_ONE_PRECONDITIONER = 8;

    private final Job job;
    private final MeasuredGraph measured;
    private final GraphOperator graph;
    private final GraphOperator candidate;
    private final @Nullable FloatPencil pencil;
    private @Nullable FloatStarts floatStarts;

    private final int size;
    private final long seed;
    // The highest of G/H, and of H/G. One is absent where components differ, so that it is infinite.
    private final @Nullable ExtremeEigenvalue low;
    private @Nullable ExtremeEigenvalue high;
    private boolean highMayMove;
    private boolean ascendsInFloats = true;
    private int passes;

    /** How far outside the values reached the bounds may lie, as a share of each. */
    public record Gaps(double low, double high) {}

    /** Which ends of the range are wanted. */
    public enum Ends {
        /** G and H have the same components. */
        BOTH,
        /** H may join components of G. */
        LOW,
        /** H may split components of G, which must have an {@link GraphOperator#approximation approximation}. */
        HIGH
    }

    /** Both graphs have an edge, and are in the same unit. */
    Certificate(Job job, MeasuredGraph measured, Graph candidate, Ends ends, long seed) {
        this.job = job;
        this.measured = measured;
        this.seed = seed;
        graph = measured.plain();
        size = candidate.nodeCount();
        GraphOperator stored = new StoredOperator(candidate);
        Mixing mixing = measured.mixing();
        Preconditioner preconditioner = mixing != null
                ? mixing.forSimilar(job, candidate, seed)
                : Objects.requireNonNull(preconditionerOf(ends == Ends.HIGH ? graph : stored));

        pencil = ends == Ends.BOTH ? FloatPencil.ifSuitable(job, measured, candidate, preconditioner) : null;
        this.candidate = pencil == null ? stored.forManyPasses(job) : stored;
        Noise noise = ends == Ends.BOTH
                        && pencil == null
                        && graph.workPerPass() > LEAST_COST_RATIO_FOR_LIFT * candidate.edgeCount()
                ? Noise.of(
                        job,
                        preconditionerOfNoise(preconditioner, candidate),
                        measured.inDoubles(),
                        this.candidate,
                        Hashing.derive(seed, "noise"))
                : null;
        low = ends == Ends.HIGH ? null : end(preconditioner, noise == null ? null : noise.liftLow(), "low");
        high = ends == Ends.LOW ? null : end(preconditioner, noise == null ? null : noise.liftHigh(), "high");
        highMayMove = ends == Ends.BOTH;
    }

    /** For a graph that is measured once. */
    public static Certificate of(Job job, GraphOperator graph, Graph candidate, Ends ends, long seed) {
        return new Certificate(job, new MeasuredGraph(job, graph), candidate, ends, seed);
    }

    /** Values that some vector attains. */
    public Interval reached() {
        return new Interval(
                low == null ? 0 : 1 / low.reached(), high == null ? Double.POSITIVE_INFINITY : high.reached());
    }

    /** A cautious guess at the true range, which reaches a little further where an ascent was cut short. */
    public Interval expected() {
        return new Interval(
                low == null ? 0 : 1 / low.expected(), high == null ? Double.POSITIVE_INFINITY : high.expected());
    }

    /** Values that no vector passes. */
    public Interval bounds() {
        return new Interval(low == null ? 0 : 1 / low.bound(), high == null ? Double.POSITIVE_INFINITY : high.bound());
    }

    /** Rises until {@link #reached} seems well within such gaps of the true range, or is hopeless. It proves nothing. */
    public void explore(Function<Interval, Gaps> gaps, Predicate<Interval> hopeless) {
        run(gaps, hopeless, false);
    }

    /** Goes on until the bounds lie within such gaps of what is reached, and returns true, or until that is hopeless. */
    public boolean prove(Function<Interval, Gaps> gaps, Predicate<Interval> hopeless) {
        return run(gaps, hopeless, true);
    }

    private boolean run(Function<Interval, Gaps> gaps, Predicate<Interval> hopeless, boolean proving) {
        if (proving && pencil != null && floatStarts == null && low != null && high != null) {
            floatStarts = new FloatStarts(pencil);
            low.testIn(floatStarts.low());
            if (highMayMove) {
                high.testIn(floatStarts.high());
            }
        }
        if (passes == 0) {
            step(ends());
        }
        while (!hopeless.test(reached())) {
            moveHighIfFar();
            Gaps wanted = gaps.apply(expected());
            // The gaps may depend on both ends, so neither is tested while the other rises for the first time.
            List<ExtremeEigenvalue> busy = ends().stream()
                    .filter(end -> end.isTesting() || isAscending(end, wanted))
                    .toList();
            boolean mayTest = proving && busy.stream().allMatch(end -> end.isTesting() || end.hasBeenTested());
            for (ExtremeEigenvalue end : ends()) {
                if (mayTest && !busy.contains(end) && !isTight(end, wanted)) {
                    end.beginTest(job, upperBound(end, wanted));
                }
            }
            List<ExtremeEigenvalue> stepping = ends().stream()
                    .filter(end -> end.isTesting() || busy.contains(end) || !end.hasBeenTested())
                    .toList();
            if (busy.isEmpty() && stepping.stream().noneMatch(ExtremeEigenvalue::isTesting)) {
                return true;
            }
            step(stepping);
        }
        return false;
    }

    private boolean isAscending(ExtremeEigenvalue end, Gaps gaps) {
        return !isTight(end, gaps) && !end.hasAscendedTo(SHORTFALL * gap(end, gaps));
    }

    /** With a little slack, since the gaps move with the other end. */
    private boolean isTight(ExtremeEigenvalue end, Gaps gaps) {
        return end.bound() <= end.expected() * (1 + 1.05 * gap(end, gaps));
    }

    /** Rounded down to a grid, so that the rounding errors that a long ascent gathers seldom reach the result. */
    private double upperBound(ExtremeEigenvalue end, Gaps gaps) {
        double room = end.expected() * gap(end, gaps);
        double grid = Math.scalb(1.0, Math.getExponent(room) - 4);
        return Math.floor((end.expected() + room) / grid) * grid;
    }

    private double gap(ExtremeEigenvalue end, Gaps gaps) {
        return end.widening() * (end.equals(low) ? gaps.low / (1 - gaps.low) : gaps.high);
    }

    private void moveHighIfFar() {
        if (high != null
                && highMayMove
                && reached().high()
                        > WIDEST_SPREAD_FOR_ONE_PRECONDITIONER * reached().low()) {
            highMayMove = false;
            Preconditioner own = preconditionerOf(graph);
            if (own != null) {
                high = high.movedTo(end(own, null, "moved"));
                step(List.of(high));
            }
        }
    }

    private void step(List<ExtremeEigenvalue> ends) {
        job.progress().report("certificate", passes / (passes + 40.0));
        if (floatStarts != null) {
            floatStarts.step(job);
        }
        if (ends.size() == 2 && !ends.get(0).preconditioner().equals(ends.get(1).preconditioner())) {
            ends.forEach(end -> stepProbes(List.of(end)));
        } else {
            stepProbes(ends);
        }
        ends.forEach(ExtremeEigenvalue::review);
        passes++;
    }

    /** Ends in one preconditioner share the passes. */
    private void stepProbes(List<ExtremeEigenvalue> ends) {
        List<Probe> probes = new ArrayList<>();
        List<double[]> ofGraph = new ArrayList<>();
        List<double[]> ofCandidate = new ArrayList<>();
        for (ExtremeEigenvalue end : ends) {
            for (Probe probe : end.waiting()) {
                probes.add(probe);
                ofGraph.add(end.equals(low) ? probe.timesNumerator : probe.timesDenominator);
                ofCandidate.add(end.equals(low) ? probe.timesDenominator : probe.timesNumerator);
            }
        }
        if (probes.isEmpty()) {
            return;
        }
        double[][] vectors = probes.stream().map(probe -> probe.vector).toArray(double[][]::new);
        Grounding grounding = ends.get(0).preconditioner().grounding();
        double[][] timesGraph = ofGraph.toArray(double[][]::new);
        double[][] timesCandidate = ofCandidate.toArray(double[][]::new);
        ascendsInFloats = ascendsInFloats
                && pencil != null
                && highMayMove
                && probes.stream().allMatch(RayleighAscent.class::isInstance)
                && pencil.multiply(job, vectors, timesGraph, timesCandidate);
        if (!ascendsInFloats) {
            measured.inDoubles().multiply(job.quiet(), grounding, vectors, timesGraph);
            candidate.multiply(job, grounding, vectors, timesCandidate);
        }
        job.forEach(probes.size(), index -> probes.get(index).step(job));
    }

    private List<ExtremeEigenvalue> ends() {
        return Stream.of(low, high).filter(Objects::nonNull).toList();
    }

    private ExtremeEigenvalue end(Preconditioner preconditioner, ProbePreconditioner.@Nullable Lift lift, String name) {
        return new ExtremeEigenvalue(
                job, preconditioner, lift, size, starts(preconditioner), Hashing.derive(seed, name));
    }

    private int starts(Preconditioner preconditioner) {
        if (graph.isStreamed()) {
            return STARTS_IF_STREAMED;
        }
        return preconditioner instanceof ApproximateCholesky ? 1 : 2;
    }

    /** A factor of H holds H's noise too, and so hides it. Where passes are reads, the degrees show it beside any preconditioner. */
    private Preconditioner preconditionerOfNoise(Preconditioner preconditioner, Graph sample) {
        return graph.isStreamed() && preconditioner.grounding().isFlat()
                ? Preconditioner.ofDegrees(sample, preconditioner.grounding())
                : preconditioner;
    }

    private @Nullable Preconditioner preconditionerOf(GraphOperator operator) {
        try (Job scratch = job.scope()) {
            Graph model = operator.approximation(scratch, Hashing.derive(seed, "stand-in"));
            if (model == null) {
                return null;
            }
            return Preconditioner.of(job, model, graph.isStreamed(), seed);
        }
    }
}
