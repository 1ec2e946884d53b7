package spectral.sparsify;

import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.linalg.Grounding;
import spectral.linalg.Interval;
import spectral.linalg.Lanczos;
import spectral.linalg.LaplacianSolver;

/**
 * A sample H of a graph G with its certificate: a {@link Lanczos} run on xᵀL_G x / xᵀL_H x, so that the solves are in the
 * small graph. Every ε here is the one that H has once its spectrum is centred on 1.
 */
final class Trial implements AutoCloseable {
    private static final int GLANCE_STEPS = 16;
    private static final int MOST_STEPS = 600;

    // How far the reported ε may lie above the true one, and each reported eigenvalue outside its own, relatively.
    private static final double WIDEST_EPSILON_GAP = 0.016;
    private static final double WIDEST_EIGENVALUE_GAP = 0.035;

    // Closing that gap further is worth this many edge visits, which a small graph does in milliseconds.
    private static final double POLISH_GAP = 0.002;
    private static final long POLISH_WORK = 20_000_000;

    private final Job sampleScope;
    private final Job certificateScope;
    private final Graph sample;
    private final Lanczos lanczos;
    private final double leastRatio;
    private final long workPerStep;

    /** Takes over the scope in which the sample lives, and makes a first, rough measurement. */
    Trial(Job sampleScope, Original graph, Graph sample, long seed) {
        this.sampleScope = sampleScope;
        this.sample = sample;
        certificateScope = sampleScope.scope();
        Grounding grounding = Grounding.of(sample, SpanningForest.of(certificateScope, sample));
        LaplacianSolver solver =
                LaplacianSolver.of(certificateScope, sample, sample, grounding, Hashing.derive(seed, "factor"));
        // The start has about 1/√n of its length in each direction, which the solves must not lose.
        double tolerance = grounding.isFlat() ? Math.min(1e-3, 0.2 / Math.sqrt(graph.nodeCount())) : 1e-6;
        lanczos = graph.compare(certificateScope, sample, solver, tolerance, Hashing.derive(seed, "start"));
        leastRatio = graph.leastWeightRatio(certificateScope, sample);
        workPerStep = workPerStep(graph, sample.edgeCount());
        lanczos.advance(GLANCE_STEPS);
    }

    /** The edges that one step of the certificate visits, about. */
    static long workPerStep(Original graph, long sampleEdges) {
        return graph.workPerPass() + 40 * sampleEdges;
    }

    long edgeCount() {
        return sample.edgeCount();
    }

    /** The true ε is no lower, and usually within 2% of this. */
    double leastEpsilon() {
        return centredEpsilon(lanczos.reached());
    }

    /** Measures until the bound is tight and within {@code wanted}; gives up once ε is seen to pass {@code hopeless}. */
    boolean certify(double wanted, double hopeless) {
        while (!lanczos.isExhausted() && lanczos.steps() < MOST_STEPS && leastEpsilon() <= hopeless) {
            if (isTight() && centredEpsilon(bounds()) <= wanted) {
                break;
            }
            sampleScope.progress().report("certificate", lanczos.steps() / (lanczos.steps() + 30.0));
            lanczos.advance(Math.max(2, lanczos.steps() / 32));
        }
        return centredEpsilon(bounds()) <= wanted;
    }

    /** Of the sample as it is, not centred. */
    Measurement measurement() {
        Interval bounds = bounds();
        return new Measurement(1 / bounds.high(), 1 / bounds.low());
    }

    /** Centres the spectrum and frees the certificate. The sample stays until the job's arena closes. */
    Sparsifier accept() {
        Interval bounds = bounds();
        double middle = bounds.low() / 2 + bounds.high() / 2;
        double factor = bounds.low() * (bounds.high() / middle);
        sample.reweigh(sampleScope, (source, target, weight) -> weight * factor);
        certificateScope.close();
        return new Sparsifier(sample, new Measurement(bounds.low() / middle, bounds.high() / middle));
    }

    @Override
    public void close() {
        sampleScope.close();
    }

    private boolean isTight() {
        Interval bounds = bounds();
        Interval reached = lanczos.reached();
        double gap = centredEpsilon(bounds) - centredEpsilon(reached);
        return gap <= (lanczos.steps() * workPerStep < POLISH_WORK ? POLISH_GAP : WIDEST_EPSILON_GAP)
                && bounds.low() >= reached.low() * (1 - WIDEST_EIGENVALUE_GAP)
                && bounds.high() <= reached.high() * (1 + WIDEST_EIGENVALUE_GAP);
    }

    private Interval bounds() {
        Interval bounds = lanczos.bounds();
        return new Interval(Math.max(bounds.low(), leastRatio), bounds.high());
    }

    private static double centredEpsilon(Interval range) {
        return (range.high() - range.low()) / (range.high() + range.low());
    }
}
