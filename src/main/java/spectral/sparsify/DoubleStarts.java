package spectral.sparsify;

import java.util.List;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.sparsify.Definiteness.Verdict;

/** A test in doubles, for any graph and preconditioner. Its starts are independent, and all must pass. */
record DoubleStarts(List<Definiteness> starts) implements BoundTest {
    @Override
    public void begin(Job job, double upperBound, double failure, long seed) {
        job.forEach(
                starts.size(),
                start -> starts.get(start)
                        .begin(job, upperBound, Math.pow(failure, 1.0 / starts.size()), Hashing.hash(seed, start)));
    }

    @Override
    public Verdict verdict() {
        if (!with(Verdict.REFUTED).isEmpty()) {
            return Verdict.REFUTED;
        }
        return waiting().isEmpty() ? Verdict.PASSED : Verdict.OPEN;
    }

    @Override
    public double[] witness() {
        return with(Verdict.REFUTED).get(0).vector;
    }

    @Override
    public List<Definiteness> waiting() {
        return with(Verdict.OPEN);
    }

    private List<Definiteness> with(Verdict verdict) {
        return starts.stream().filter(start -> start.verdict() == verdict).toList();
    }
}
