package spectral.certificate;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.linalg.Frame;
import spectral.linalg.Vectors;
import spectral.operator.GraphOperator;

/**
 * The preconditioner of one probe: P⁻¹ of a frame, and where G is expensive, a polynomial in T = D⁻¹·L_H on top, for a second frame D.
 *
 * <p>Away from its few smooth vectors a dense G is nearly D, so the extremes of H/G lie at the edges of T's noise, which two cheap
 * passes over H can lift. What is added is ((T − centre)/width)²·D⁻¹, so the result is at least P⁻¹ whatever T is.
 */
final class ProbePreconditioner {
    /** The polynomial for one end. */
    record Lift(GraphOperator candidate, Frame frame, double centre, double width) {}

    private final Frame frame;
    private final @Nullable Lift lift;
    private final @Nullable GraphOperator candidate;
    private final double[] image;
    private final double[] shifted;
    private final double[] solved;

    ProbePreconditioner(Frame frame, @Nullable Lift lift) {
        this.frame = frame;
        this.lift = lift;
        candidate = lift == null ? null : lift.candidate.forAnotherThread();
        image = new double[lift == null ? 0 : lift.candidate.nodeCount()];
        shifted = image.clone();
        solved = image.clone();
    }

    /** Its part along any direction has a variance of at least 1, in the norm that {@link #solve} gives. */
    void draw(Job job, long seed, double[] demand) {
        frame.draw(job, new SplittableRandom(seed), demand);
    }

    void solve(Job job, double[] demand, double[] x) {
        frame.solve(job, demand, x);
        if (lift != null && candidate != null) {
            lift.frame.solve(job, demand, solved);
            candidate.multiply(job, frame.grounding(), new double[][] {solved}, new double[][] {image});
            lift.frame.solve(job, image, shifted);
            Vectors.addScaled(shifted, -lift.centre, solved);
            candidate.multiply(job, frame.grounding(), new double[][] {shifted}, new double[][] {image});
            lift.frame.solve(job, image, solved);
            Vectors.addScaled(solved, -lift.centre, shifted);
            Vectors.addScaled(x, 1 / (lift.width * lift.width), solved);
        }
    }
}
