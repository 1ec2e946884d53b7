package spectral.linalg;

import java.util.Arrays;
import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * Many loose solves in one graph, on one thread. A sample of a dense graph mixes well, so its factor fills in, and degrees
 * precondition it for far less work. They cannot see a weak cut, so the factor still judges each solution and finishes it.
 * The first solve uses the factor alone, and the degrees are given up once they cost more than that did.
 */
final class RepeatedSolves {
    // The degrees understate the error, and stopping short would cost a step with the factor.
    private static final double HEAD_START_TOLERANCE = 0.4;
    private static final long LEAST_EDGES_FOR_HEAD_START = 1 << 12;

    private final Job job;
    private final Graph graph;
    private final Grounding grounding;
    private final Laplacian laplacian;
    private final ConjugateGradients byFactor;
    private final ConjugateGradients byDegrees;
    private final double productsPerFactorStep;
    private final double[] guess;
    private final double[] image;
    private boolean headStartPays;
    private double productsByFactorAlone;

    RepeatedSolves(Job job, Graph graph, LaplacianSolver solver, long factorEntries) {
        this.job = job;
        this.graph = graph;
        grounding = solver.grounding();
        laplacian = solver.laplacian();
        byFactor = solver.forVectors();
        byDegrees = byFactor.withPreconditioner(this::divideByDegrees);
        productsPerFactorStep = 1 + 2.0 * factorEntries / Math.max(1, graph.edgeCount());
        guess = new double[graph.nodeCount()];
        image = new double[guess.length];
        headStartPays = grounding.isFlat() && graph.edgeCount() >= LEAST_EDGES_FOR_HEAD_START;
    }

    /** As {@link ConjugateGradients#solve} with the factor. */
    boolean solve(double[] x, double tolerance, int maxIterations) {
        if (headStartPays && productsByFactorAlone > 0) {
            if (guessByDegrees(x, tolerance)) {
                return finish(x, tolerance, maxIterations);
            }
            headStartPays = false;
        }
        boolean converged = byFactor.solve(x, tolerance, maxIterations);
        productsByFactorAlone = productsOfLastFactorSolve();
        return converged;
    }

    boolean usesDegrees() {
        return headStartPays;
    }

    private boolean guessByDegrees(double[] demand, double tolerance) {
        // A root's own demand is not given: it takes up what its component leaves over.
        Arrays.fill(guess, 0);
        for (int node = 0; node < guess.length; node++) {
            if (!grounding.isRoot(node)) {
                guess[node] = demand[node];
                guess[grounding.rootOf(node)] -= demand[node];
            }
        }
        if (!byDegrees.solve(guess, HEAD_START_TOLERANCE * tolerance, (int) productsByFactorAlone)) {
            return false;
        }
        System.arraycopy(guess, 0, image, 0, guess.length);
        Arrays.setAll(guess, node -> image[node] - image[grounding.rootOf(node)]);
        return true;
    }

    private boolean finish(double[] x, double tolerance, int maxIterations) {
        laplacian.multiply(job, guess, image);
        Vectors.addScaled(x, -1, image);
        boolean converged = byFactor.solveTo(x, tolerance * tolerance * Vectors.dot(guess, image), maxIterations);
        Vectors.addScaled(x, 1, guess);
        headStartPays = byDegrees.iterations() + productsOfLastFactorSolve() < productsByFactorAlone;
        return converged;
    }

    private double productsOfLastFactorSolve() {
        return (byFactor.iterations() + 1) * productsPerFactorStep;
    }

    private void divideByDegrees(double[] demand, double[] potentials) {
        for (int node = 0; node < demand.length; node++) {
            double degree = graph.degree(node);
            potentials[node] = degree > 0 ? demand[node] / degree : 0;
        }
    }
}
