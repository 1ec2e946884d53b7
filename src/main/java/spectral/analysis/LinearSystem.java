package spectral.analysis;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import spectral.api.Internal;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Convergence;
import spectral.linalg.Preconditioner;
import spectral.operator.Reducible;

/** Solves (L + diagonal)·x = b for the user's nodes, on the stored graph that is equivalent to an operator. */
@Internal
public record LinearSystem(Reducible graph, double[] demands, Potentials.Limits limits, IntFunction<String> names) {
    /** The potentials of the user's nodes come first. */
    public record Solution(double[] potentials, Convergence convergence) {}

    /** With no diagonal. The preconditioner is for the equivalent graph. */
    public Solution solve(Job job, Preconditioner preconditioner) {
        return solve(job, graph.equivalent(), preconditioner, false);
    }

    public Solution solve(Job job, double[] diagonal, long seed) {
        Graph withGround = Potentials.withGround(
                job,
                graph.equivalent(),
                Arrays.stream(graph.spread(diagonal)).map(Math::abs).toArray());
        return solve(job, withGround, Preconditioning.of(job, withGround, 1, seed), true);
    }

    private Solution solve(Job job, Graph stored, Preconditioner preconditioner, boolean grounded) {
        if (graph.copies() > 1) {
            SignedSystem.requireSolvable(preconditioner.grounding(), demands, names);
        }
        double[] spread = graph.spread(demands);
        double[] all = grounded ? Potentials.withGroundDemand(preconditioner.grounding(), spread) : spread;
        IntPredicate isCentre = node -> node >= graph.nodeCount() && node < spread.length;
        Potentials solved = new Potentials(job, stored, isCentre, preconditioner, all, limits, names);
        return new Solution(graph.gather(solved.values(grounded)), solved.convergence());
    }
}
