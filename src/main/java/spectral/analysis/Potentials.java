package spectral.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.linalg.ConjugateGradients;
import spectral.linalg.Convergence;
import spectral.linalg.Grounding;
import spectral.linalg.Laplacian;
import spectral.linalg.Preconditioner;
import spectral.linalg.Vectors;

/**
 * The solution of L·x = b, with the currents that it drives. The residual ‖b − L·x‖ / ‖b‖ is computed afresh from the
 * edges, and the solve is continued from it until it is within the tolerance. All of it is on the heap.
 *
 * <p>Beyond a weak tie the potentials are so large that one double cannot hold the drops between them. So each is kept as
 * a sum of two doubles, and currents and residuals come from both.
 */
public final class Potentials {
    private static final double MOST_IMBALANCE = 1e-9;
    private static final int MOST_IDLE_ROUNDS = 4;
    // About twice what making a factor costs.
    private static final int MOST_STEPS_BY_DEGREES = 50;

    private final Graph graph;
    private final IntPredicate isHelper;
    private final Grounding grounding;
    private final double demandScale;
    private final double[] solution;
    private final double[] remainders;
    private final Convergence convergence;

    /** When to stop. */
    public record Limits(double tolerance, int maxIterations) {}

    /**
     * The demands sum to zero on each component; {@code names} names a node for the error if they do not. Helper nodes, such as the centres
     * of stars, have no demand, and do not count in any mean.
     */
    public Potentials(
            Job job,
            Graph graph,
            IntPredicate isHelper,
            Preconditioning.Choice choice,
            double[] demands,
            Limits limits,
            IntFunction<String> names) {
        this.graph = graph;
        this.isHelper = isHelper;
        grounding = choice.grounding();
        demandScale = Math.max(Double.MIN_NORMAL, Vectors.largestSize(demands));
        solution = new double[demands.length];
        remainders = new double[demands.length];
        convergence = solve(job, choice, balanced(demands, names), limits);
    }

    /**
     * The graph with one more node, the ground, joined to each node by its diagonal entry. Potentials above that node
     * solve (L + diagonal)·x = b, once it takes up the demand of the components that it touches.
     */
    public static Graph withGround(Job job, Graph graph, double[] diagonal) {
        EdgeList edges = new EdgeList(job.arena(), graph.edgeCount() + diagonal.length);
        graph.forEachEdge(job, (source, target, weight) -> edges.add(source, target, graph.trueWeight(weight)));
        for (int node = 0; node < diagonal.length; node++) {
            if (diagonal[node] > 0) {
                edges.add(node, diagonal.length, diagonal[node]);
            }
        }
        return GraphBuilder.fromTrueWeights(job, diagonal.length + 1, List.of(edges), Aggregation.SUM);
    }

    /** The demands for a graph from {@link #withGround}. */
    public static double[] withGroundDemand(Grounding grounding, double[] demands) {
        int ground = demands.length;
        double[] all = Arrays.copyOf(demands, ground + 1);
        for (int node = 0; node < ground; node++) {
            all[ground] -= grounding.rootOf(node) == grounding.rootOf(ground) ? demands[node] : 0;
        }
        return all;
    }

    public Convergence convergence() {
        return convergence;
    }

    /** With mean zero on each component; but if the last node is a ground, its component is measured from it. */
    public double[] values(boolean lastIsGround) {
        double[] values = grounding.toPotentials(solution);
        double[] means = componentMeans(values);
        int ground = values.length - 1;
        for (int node = 0; node < values.length; node++) {
            int root = grounding.rootOf(node);
            boolean grounded = lastIsGround && root == grounding.rootOf(ground);
            double value = grounded ? drop(node, ground) : values[node] - means[root];
            values[node] = Math.scalb(value, Math.getExponent(demandScale) - graph.unitExponent())
                    * Math.scalb(demandScale, -Math.getExponent(demandScale));
            if (Double.isInfinite(values[node])) {
                throw new InputException(
                        "A potential lies beyond the range of floating point. Scale the demands down.");
            }
        }
        return values;
    }

    /** From the edge's lower end to its higher one. */
    public double current(long edge) {
        return graph.weights().get(edge)
                * drop(graph.source(edge), graph.targets().get(edge))
                * demandScale;
    }

    private double[] balanced(double[] demands, IntFunction<String> names) {
        double[] scaled = demands.clone();
        Vectors.divide(scaled, demandScale);
        double[] means = componentMeans(scaled);
        double[] meanSizes = componentMeans(Arrays.stream(scaled).map(Math::abs).toArray());
        for (int node = 0; node < scaled.length; node++) {
            int root = grounding.rootOf(node);
            if (Math.abs(means[root]) > MOST_IMBALANCE * meanSizes[root]) {
                throw new InputException(
                        "The demands must sum to zero on each component, but on that of node "
                                + names.apply(node) + " their mean is " + means[root] * demandScale
                                + ". Subtract the mean, or"
                                + " add a diagonal.",
                        InputException.Parameter.DIAGONAL);
            }
            scaled[node] -= isHelper.test(node) ? 0 : means[root];
        }
        return scaled;
    }

    /** Indexed by root. */
    private double[] componentMeans(double[] values) {
        double[] means = new double[values.length];
        int[] sizes = new int[values.length];
        for (int node = 0; node < values.length; node++) {
            if (!isHelper.test(node)) {
                means[grounding.rootOf(node)] += values[node];
                sizes[grounding.rootOf(node)]++;
            }
        }
        Arrays.setAll(means, root -> means[root] / Math.max(1, sizes[root]));
        return means;
    }

    private Convergence solve(Job job, Preconditioning.Choice choice, double[] demands, Limits limits) {
        double size = Math.sqrt(Vectors.dot(demands, demands));
        Laplacian laplacian = new Laplacian(graph);
        Function<Preconditioner, ConjugateGradients> solverBy = preconditioner -> new ConjugateGradients(
                demands.length,
                1,
                (x, y) -> laplacian.multiply(job, grounding, x, y),
                (b, x) -> preconditioner.solve(job, b, x));
        ConjugateGradients solves = solverBy.apply(choice.first());
        Supplier<Preconditioner> ifSlow = choice.ifSlow();
        double[] flows = new double[demands.length];
        double[] wantedFlows = grounding.fromDemands(demands);
        double negligible = 0.1 * limits.tolerance * size / demands.length;
        double relative = size == 0 ? 0 : 1;
        double best = relative;
        int iterations = 0;
        // It ends when the residual stops falling, too: that is where rounding sets in.
        for (int round = 0, idle = 0;
                relative > limits.tolerance && iterations < limits.maxIterations && idle < MOST_IDLE_ROUNDS;
                round++) {
            job.progress().report("solving", 1 - 0.6 / (1 + round));
            double[] correction = unmet(wantedFlows, flows, round == 0 ? 0 : negligible);
            double wanted = Math.max(1e-13, Math.min(0.01, 0.3 * limits.tolerance / relative));
            int most = Math.min(
                    limits.maxIterations - iterations,
                    ifSlow == null ? Integer.MAX_VALUE : Math.min(MOST_STEPS_BY_DEGREES, 1 + limits.maxIterations / 4));
            boolean reached = solves.solve(correction, wanted, most);
            iterations += solves.iterations();
            if (!reached && ifSlow != null) {
                solves = solverBy.apply(ifSlow.get());
                ifSlow = null;
            }
            add(correction);
            flows = flows(job, laplacian);
            double[] residual = grounding.isFlat() ? unmet(demands, flows, 0) : residualOf(job, demands);
            relative = Math.sqrt(Vectors.dot(residual, residual)) / size;
            idle = relative < best / 2 ? 0 : idle + 1;
            best = Math.min(best, relative);
        }
        return new Convergence(
                iterations, Double.isNaN(relative) ? Double.POSITIVE_INFINITY : relative, relative <= limits.tolerance);
    }

    /** What is negligible is dropped, since across a weak tie it would outweigh all the rest in the solver's norm. */
    private static double[] unmet(double[] wanted, double[] flows, double negligible) {
        double[] unmet = new double[wanted.length];
        Arrays.setAll(
                unmet, node -> Math.abs(wanted[node] - flows[node]) <= negligible ? 0 : wanted[node] - flows[node]);
        return unmet;
    }

    /** In the grounding's basis, where a cluster's inner flows leave no rounding on its weak ties. */
    private double[] flows(Job job, Laplacian laplacian) {
        double[] flows = new double[solution.length];
        laplacian.multiply(job, grounding, solution, flows);
        if (Vectors.largestSize(remainders) > 0) {
            double[] more = new double[flows.length];
            laplacian.multiply(job, grounding, remainders, more);
            Vectors.addScaled(flows, 1, more);
        }
        return flows;
    }

    private double[] residualOf(Job job, double[] demands) {
        double[] residual = demands.clone();

        graph.forEachEdge(job, (source, target, weight) -> {
            double flow = weight * drop(source, target);
            residual[source] -= flow;
            residual[target] += flow;
        });
        return residual;
    }

    /** Knuth's exact sum: what rounding takes from a potential goes to its remainder. */
    private void add(double[] correction) {
        for (int node = 0; node < solution.length; node++) {
            double term = correction[node] + remainders[node];
            double sum = solution[node] + term;
            double taken = sum - solution[node];
            remainders[node] = (solution[node] - (sum - taken)) + (term - taken);
            solution[node] = sum;
        }
    }

    private double drop(int source, int target) {
        return grounding.isFlat()
                ? (solution[source] - solution[target]) + (remainders[source] - remainders[target])
                : grounding.drop(source, target, solution) + grounding.drop(source, target, remainders);
    }
}
