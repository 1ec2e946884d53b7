package spectral.linalg;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;

/**
 * A cheap preconditioner, with the evidence that a graph mixes well enough for it to replace a Cholesky factor. The cheap
 * ones are {@link ClusterPreconditioner}s, which use the degrees alone, or the degrees and a graph of clusters.
 * Sparsifying 100,000 nodes is then 3.3 times as quick by the degrees, and 4 times by the clusters.
 *
 * <p>The test is one run of conjugate gradients on a random right-hand side, which excites every eigenvector alike. A
 * graph passes if the residual almost vanishes within a few dozen steps. Even one slow eigenvector, as a single thin
 * cut causes, would have kept it from that. The test is randomised and no proof: a wrong pass costs steps or edges, and
 * never makes a reported ε false.
 */
public final class Mixing implements Preconditioner {
    // The residual energy at which the test ends. Each eigenvector starts with about 1, so a slow one is missed with a
    // probability of about the root of this. A solver would only lose steps by that; scores would miss a thin cut.
    static final double ENERGY_LEFT_FOR_SOLVER = 1e-3;
    private static final double ENERGY_LEFT_FOR_SCORES = 1e-7;
    // Measured on the benchmark's shapes: beyond so many steps, the next preconditioner repays what it costs to make.
    private static final int MOST_STEPS_BY_DEGREES = 28;
    private static final int MOST_STEPS_BY_CLUSTERS = 70;
    private static final long LEAST_EDGES_FOR_CLUSTERS = 1 << 15;
    // Below this, the smoothest mode slows a certificate at ε = 0.5 more than the edge of the noise does.
    private static final double LEAST_HARMLESS_GAP = 0.07;

    private final ClusterPreconditioner preconditioner;
    private final int steps;
    // About the lowest eigenvalue of the preconditioned Laplacian.
    private final double gap;

    private Mixing(ClusterPreconditioner preconditioner, int steps, double gap) {
        this.preconditioner = preconditioner;
        this.steps = steps;
        this.gap = gap;
    }

    /** Null if the graph needs a factor. The preconditioner lives in the job's arena. */
    public static @Nullable Mixing find(Job job, Laplacian laplacian, Grounding grounding, long seed) {
        return find(job, laplacian, grounding, ENERGY_LEFT_FOR_SCORES, seed);
    }

    static @Nullable Mixing find(Job job, Laplacian laplacian, Grounding grounding, double energyLeft, long seed) {
        Graph graph = laplacian.graph();
        Mixing byDegrees = byDegrees(job, laplacian, grounding, energyLeft, seed);
        if (byDegrees != null || !grounding.isFlat() || graph.edgeCount() < LEAST_EDGES_FOR_CLUSTERS) {
            return byDegrees;
        }
        long own = Hashing.derive(seed, "mixing");
        return of(
                job,
                laplacian,
                ClusterPreconditioner.ofClusters(job, graph, grounding, own),
                MOST_STEPS_BY_CLUSTERS,
                energyLeft,
                own);
    }

    static @Nullable Mixing byDegrees(Job job, Laplacian laplacian, Grounding grounding, double energyLeft, long seed) {
        Graph graph = laplacian.graph();
        if (!grounding.isFlat() || graph.edgeCount() == 0) {
            return null;
        }
        ClusterPreconditioner preconditioner = ClusterPreconditioner.ofDegrees(graph.degrees(), grounding);
        return of(job, laplacian, preconditioner, MOST_STEPS_BY_DEGREES, energyLeft, Hashing.derive(seed, "mixing"));
    }

    boolean hasSlowModes() {
        return gap < LEAST_HARMLESS_GAP;
    }

    @Override
    public Grounding grounding() {
        return preconditioner.grounding();
    }

    @Override
    public double gapByDegrees() {
        return preconditioner.isDegreesAlone() ? gap : 0;
    }

    @Override
    public void solve(Job job, double[] demand, double[] x) {
        preconditioner.solve(job, demand, x);
    }

    @Override
    public void draw(Job job, RandomGenerator random, double[] demand) {
        preconditioner.draw(job, random, demand);
    }

    /** The same kind for a graph with about the same spectrum, which needs no test then. This one's arena may have closed. */
    public Preconditioner forSimilar(Job job, Graph graph, long seed) {
        Grounding grounding = Grounding.of(job, graph);
        return grounding.isFlat()
                ? new Mixing(preconditioner.forSimilar(job, graph, grounding, seed), steps, gap)
                : ApproximateCholesky.of(job, graph, grounding, seed);
    }

    /** Null if it takes more steps than that. */
    private static @Nullable Mixing of(
            Job job,
            Laplacian laplacian,
            ClusterPreconditioner preconditioner,
            int mostForSolver,
            double energyLeft,
            long seed) {
        Graph graph = laplacian.graph();
        int mostSteps = (int) Math.round(mostForSolver
                * Math.log(graph.nodeCount() / energyLeft)
                / Math.log(graph.nodeCount() / ENERGY_LEFT_FOR_SOLVER));
        ConjugateGradients solve = new ConjugateGradients(
                graph.nodeCount(),
                1,
                (x, y) -> laplacian.multiply(job, Block.of(x), Form.LAPLACIAN, Block.of(y)),
                (demand, x) -> preconditioner.solve(job, demand, x));
        double[] solution = new double[graph.nodeCount()];
        preconditioner.draw(job, new SplittableRandom(seed), solve.residual());
        solve.start();
        double[] energies = new double[mostSteps + 1];
        double[] lengths = new double[mostSteps];
        energies[0] = solve.energy(0);
        for (int step = 0; step < mostSteps; step++) {
            solve.step(solution);
            lengths[step] = solve.length(0);
            energies[step + 1] = solve.energy(0);
            if (!(lengths[step] > 0) || isTooSlow(energies, step + 1, mostSteps, energyLeft)) {
                return null;
            }
            if (energies[step + 1] <= energyLeft) {
                return new Mixing(preconditioner, step + 1, lowestRitzValue(energies, lengths, step + 1));
            }
        }
        return null;
    }

    /** Whether the pace of the later half of the steps would be far from enough. */
    private static boolean isTooSlow(double[] energies, int steps, int mostSteps, double energyLeft) {
        double pace = Math.log(energies[steps / 2] / energies[steps]) / (steps - steps / 2);
        return steps >= 8 && 1.5 * pace * (mostSteps - steps) < Math.log(energies[steps] / energyLeft);
    }

    /** To within a few percent: the highest shift that leaves the run's tridiagonal matrix positive definite. */
    private static double lowestRitzValue(double[] energies, double[] lengths, int steps) {
        for (double shift = 2; ; shift *= 0.9) {
            double pivot = 1 / lengths[0] - shift;
            for (int step = 1; step < steps && pivot > 0; step++) {
                double carry = energies[step] / energies[step - 1] / lengths[step - 1];
                pivot = 1 / lengths[step] + carry - shift - carry / lengths[step - 1] / pivot;
            }
            if (pivot > 0 || shift < 1e-16) {
                return shift;
            }
        }
    }

    /** Solves for a block of {@link Kernels#WIDTH} demands whose modes each have this energy, to that relative error in each. */
    public void solveBlock(Job job, Laplacian laplacian, double[] x, double energyPerMode, double tolerance) {
        Graph graph = laplacian.graph();
        ConjugateGradients solves = new ConjugateGradients(
                graph.nodeCount(),
                Kernels.WIDTH,
                (in, out) -> laplacian.multiplyBlock(job, in, out),
                (demands, out) -> preconditioner.solveBlock(job, demands, out));
        // Chebyshev's bound ends it where many modes are slow, and the residual where few are.
        int enough = (int) Math.ceil(Math.min(4.0 * steps, Math.log(2 / tolerance) / Math.sqrt(2 * gap)));
        solves.solveTo(x, tolerance * tolerance * energyPerMode * gap, enough);
    }
}
