package spectral.linalg;

import spectral.graph.Graph;
import spectral.graph.Job;

/** What is computed once for a graph and serves all its solves. It is only read, so threads can share it. */
public record Preconditioner(Grounding grounding, ApproximateCholesky factor) {

    /** The factor lives in the job's arena. */
    public static Preconditioner of(Job job, Graph approximation, Grounding grounding, long seed) {
        try (Job scratch = job.scope()) {
            Graph flat = grounding.flatten(scratch, approximation);
            return new Preconditioner(grounding, new ApproximateCholesky(job, flat, grounding, seed));
        }
    }
}
