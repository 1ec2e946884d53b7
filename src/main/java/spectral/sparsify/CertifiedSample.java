package spectral.sparsify;

import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.linalg.Interval;
import spectral.operator.GraphOperator;

/** A sample H of a graph G with its {@link Certificate}. Every ε here is the one that H has once its spectrum is centred on 1. */
final class CertifiedSample implements AutoCloseable {
    // How far the reported ε may lie above the true one, and each reported eigenvalue outside its own, relatively.
    private static final double WIDEST_MARGIN = 0.018;

    // It only shares the margin between the two ends, so it costs passes and never truth.
    private static final double LOW_END_BIAS = 0.3;
    private static final double WIDEST_EIGENVALUE_GAP = 0.032;
    // The steps grow as the margin's root shrinks, which costs a graph below this many edge visits a step milliseconds.
    private static final double NARROWEST_MARGIN = 0.004;
    private static final double WORK_FOR_WIDEST_MARGIN = 2e6;

    private final Job sampleScope;
    private final Job certificateScope;
    private final Graph sample;
    private final Certificate certificate;
    private final double margin;

    /** Takes over the scope in which the sample lives. The margin is what {@link #marginFor} gives. */
    CertifiedSample(Job sampleScope, MeasuredGraph graph, Graph sample, double margin, long seed) {
        this.sampleScope = sampleScope;
        this.sample = sample;
        this.margin = margin;
        certificateScope = sampleScope.scope();
        certificate = new Certificate(
                certificateScope, graph, sample, Certificate.Ends.BOTH, Hashing.derive(seed, "certificate"));
    }

    /** The room to leave between the ε that is seen and the one to be proved. */
    static double marginFor(GraphOperator graph, double epsilon) {
        double affordable = WIDEST_MARGIN * graph.workPerPass() / WORK_FOR_WIDEST_MARGIN;
        return Math.min(2 * epsilon, 1) * Math.max(NARROWEST_MARGIN, Math.min(WIDEST_MARGIN, affordable));
    }

    long edgeCount() {
        return sample.edgeCount();
    }

    /** Makes a first, rough measurement, which ends early beyond {@code hopeless}. */
    CertifiedSample explore(double hopeless) {
        certificate.explore(reached -> gaps(reached, 1, 1), reached -> centredEpsilon(reached) > hopeless);
        return this;
    }

    /** The true ε is no lower, and usually within half the margin of this. */
    double leastEpsilon() {
        return centredEpsilon(certificate.reached());
    }

    /** Measures until the bound is tight and within {@code wanted}, or until too little room is left for that. */
    boolean certify(double wanted) {
        double hopeless = wanted < 1 ? wanted - 0.3 * margin : 1;
        // One end may move after the other has passed, which then has to be tested again, more closely.
        for (double squeeze : new double[] {1, 0.5, 0.25}) {
            if (!certificate.prove(
                    reached -> gaps(reached, wanted, squeeze), reached -> centredEpsilon(reached) > hopeless)) {
                return false;
            }
            if (centredEpsilon(certificate.bounds()) <= wanted) {
                return true;
            }
        }
        return false;
    }

    /** Centres the spectrum and frees the certificate. The sample stays until the job's arena closes. */
    Sparsifier accept() {
        Interval bounds = certificate.bounds();
        double middle = bounds.low() / 2 + bounds.high() / 2;
        sample.reweigh(sampleScope, (source, target, weight) -> weight / middle);
        certificateScope.close();
        return new Sparsifier(sample, new Measurement(bounds.low() / middle, bounds.high() / middle));
    }

    @Override
    public void close() {
        sampleScope.close();
    }

    /** Gaps that together add the room to ε. The low end gets more, since its test is mostly the slower one. */
    private Certificate.Gaps gaps(Interval reached, double wanted, double squeeze) {
        double least = centredEpsilon(reached);
        double room = squeeze * (wanted < 1 ? Math.min(margin, 0.999 * (wanted - least)) : margin);
        double allowed = least + room;
        double ratio =
                allowed < 1 ? (1 + allowed) / (1 - allowed) * (reached.low() / reached.high()) : Double.MAX_VALUE;

        double lowShare = 0.5 + LOW_END_BIAS * least;
        return new Certificate.Gaps(
                Math.min(WIDEST_EIGENVALUE_GAP, 1 - Math.pow(ratio, -lowShare)),
                Math.min(WIDEST_EIGENVALUE_GAP, Math.pow(ratio, 1 - lowShare) - 1));
    }

    private static double centredEpsilon(Interval range) {
        return (range.high() - range.low()) / (range.high() + range.low());
    }
}
