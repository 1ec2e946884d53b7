package spectral.analysis;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.Convergence;
import spectral.operator.WithEquivalent;

/** Solves (L + diagonal)·x = b for the user's nodes, on the stored graph that is equivalent to an operator. */
public record LinearSystem(
        WithEquivalent graph, double[] demands, Potentials.Limits limits, IntFunction<String> names) {
    /** The potentials of the user's nodes come first. */
    public record Solution(double[] potentials, Convergence convergence) {}

    /** With no diagonal. {@code ready} is a factorization of the equivalent graph, if there is one already. */
    public Solution solve(Job job, @Nullable ApproximateCholesky ready, long seed) {
        return solve(job, graph.equivalent(), Preconditioning.forOneSolve(job, graph.equivalent(), ready, seed), false);
    }

    public Solution solve(Job job, double[] diagonal, long seed) {
        Graph withGround = Potentials.withGround(
                job,
                graph.equivalent(),
                Arrays.stream(graph.spread(diagonal)).map(Math::abs).toArray());
        return solve(job, withGround, Preconditioning.forOneSolve(job, withGround, null, seed), true);
    }

    private Solution solve(Job job, Graph stored, Preconditioning.Choice choice, boolean grounded) {
        if (graph.copies() > 1) {
            SignedSystem.requireSolvable(choice.grounding(), demands, names);
        }
        double[] spread = graph.spread(demands);
        double[] all = grounded ? Potentials.withGroundDemand(choice.grounding(), spread) : spread;
        IntPredicate isCentre = node -> node >= graph.nodeCount() && node < spread.length;
        Potentials solved = new Potentials(job, stored, isCentre, choice, all, limits, names);
        return new Solution(graph.gather(solved.values(grounded)), solved.convergence());
    }
}
