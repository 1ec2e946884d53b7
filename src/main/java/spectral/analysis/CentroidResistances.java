package spectral.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.Grounding;
import spectral.linalg.Kernels;
import spectral.linalg.Laplacian;
import spectral.linalg.LaplacianSolver;
import spectral.linalg.Vectors;

/**
 * For each counted node, the energy of a unit flow that it spreads evenly over the counted nodes of its component: the
 * diagonal of L⁺, if all count.
 *
 * <p>That is the variance of the node's potential, less the mean, under random currents. Two parts of it are taken exactly:
 * that of the node's own edges, 1/d, and that within a few smooth vectors, which no sampling would average out. Only the
 * rest is sampled, so the number of samples follows its share.
 */
final class CentroidResistances {
    private static final int WIDTH = Kernels.WIDTH;
    private static final int SMOOTH_BLOCKS = 2;
    static final long HEAP_BYTES_PER_NODE = 3L * SMOOTH_BLOCKS * WIDTH * Double.BYTES;
    private static final int FIRST_BLOCKS = 2;
    // By the normal approximation, 2% of the nodes with this quantile's share would miss, and fewer of all.
    private static final double DEVIATIONS = 2.33;
    private static final double SHARE_QUANTILE = 0.95;
    private static final double EXACT_TOLERANCE = 1e-12;
    // An exact solve takes about as long as this many loose ones.
    private static final double SAMPLES_PER_EXACT_NODE = 4;
    private static final int MOST_ITERATIONS = 2000;

    private final Job job;
    private final Graph graph;
    private final int counted;
    private final long seed;
    private final ApproximateCholesky preconditioner;
    private final Grounding grounding;
    // By root.
    private final int[] sizes;
    // Orthonormal in energy, and the Laplacian times each.
    private final List<double[]> smooth = new ArrayList<>();
    private final List<double[]> images = new ArrayList<>();

    CentroidResistances(Job job, Graph graph, int counted, long seed) {
        this.job = job;
        this.graph = graph;
        this.counted = counted;
        this.seed = Hashing.derive(seed, "closeness");
        preconditioner = Preconditioning.of(job, graph, 64, seed);
        grounding = preconditioner.grounding();
        sizes = new int[graph.nodeCount()];
        for (int node = 0; node < counted; node++) {
            sizes[grounding.rootOf(node)]++;
        }
    }

    /** Each solve serves one node of every component. */
    double[] exact() {
        int[] turns = new int[counted];
        int[] seen = new int[sizes.length];
        for (int node = 0; node < counted; node++) {
            turns[node] = seen[grounding.rootOf(node)]++;
        }
        double[] found = new double[counted];
        int blocks = (largestSize() + WIDTH - 1) / WIDTH;
        job.forEach(blocks, block -> {
            job.progress().report("resistances", block / (double) blocks);
            double[][] x = columns(column -> demands(node -> turns[node] == block * WIDTH + column ? 1 : 0));
            solve(x, EXACT_TOLERANCE);
            for (int node = 0; node < counted; node++) {
                if (turns[node] / WIDTH == block) {
                    found[node] = x[turns[node] % WIDTH][node];
                }
            }
        });
        return found;
    }

    /** So that 95% of the nodes have k·cᵤ + Σᵥ cᵥ to this relative error. */
    double[] estimate(double epsilon) {
        double[] known = new double[counted];
        if (grounding.isFlat()) {
            findSmoothVectors();
            Arrays.setAll(known, node -> Math.pow(1 - 1.0 / sizes[grounding.rootOf(node)], 2) / graph.degree(node));
            for (int i = 0; i < smooth.size(); i++) {
                addSquares(smooth.get(i), images.get(i), known);
            }
        }
        double[] sampled = new double[counted];
        addSamples(0, FIRST_BLOCKS, epsilon, sampled);
        double samples = 2 * Math.pow(DEVIATIONS * highShare(known, sampled) / epsilon, 2);
        if (!(samples <= SAMPLES_PER_EXACT_NODE * largestSize())) {
            return exact();
        }
        int blocks = (int) Math.max(FIRST_BLOCKS, Math.ceil(samples / WIDTH));
        addSamples(FIRST_BLOCKS, blocks, epsilon, sampled);
        Vectors.addScaled(known, 1.0 / blocks / WIDTH, sampled);
        return known;
    }

    private void findSmoothVectors() {
        double[][][] blocks = new double[SMOOTH_BLOCKS][][];
        job.forEach(SMOOTH_BLOCKS, block -> {
            double[][] rough =
                    columns(column -> demands(node -> Hashing.uniform(~seed, Pairs.of(block * WIDTH + column, node))));
            solve(rough, 0.5);
            blocks[block] = columns(column -> {
                double largest = Vectors.largestSize(rough[column]);
                return demands(node -> rough[column][node] / largest);
            });
            solve(blocks[block], 0.02);
        });
        Laplacian laplacian = new Laplacian(graph);
        for (double[] vector : Stream.of(blocks).flatMap(Stream::of).toList()) {
            double[] image = new double[vector.length];
            Vectors.divide(vector, Vectors.largestSize(vector));
            laplacian.multiply(job, grounding, vector, image);
            double before = Vectors.dot(vector, image);
            removeSmoothPart(vector);
            removeSmoothPart(vector);
            laplacian.multiply(job, grounding, vector, image);
            double energy = Vectors.dot(vector, image);
            if (energy > 1e-12 * before) {
                Vectors.divide(vector, Math.sqrt(energy));
                Vectors.divide(image, Math.sqrt(energy));
                smooth.add(vector);
                images.add(image);
            }
        }
    }

    /** Solves a block on each thread, and adds them up in a fixed order. */
    private void addSamples(int from, int to, double epsilon, double[] sums) {
        for (int first = from; first < to; first += job.workers().threads()) {
            job.progress().report("resistances", from == 0 ? 0 : first / (double) to);
            int start = first;
            double[][] squares = new double[Math.min(job.workers().threads(), to - first)][counted];
            job.forEach(squares.length, index -> sample(Hashing.hash(seed, start + index), epsilon, squares[index]));
            Stream.of(squares).forEach(block -> Vectors.addScaled(sums, 1, block));
        }
    }

    private void sample(long blockSeed, double epsilon, double[] squares) {
        double[][] x = columns(column -> new double[graph.nodeCount()]);
        graph.forEachEdge(job, (source, target, weight) -> {
            long signs = Hashing.hash(blockSeed, Pairs.of(source, target));
            long size = Double.doubleToRawLongBits(Math.sqrt(weight));
            for (int column = 0; column < WIDTH; column++) {
                double flow = Double.longBitsToDouble(size | signs >>> column << 63);
                if (grounding.isFlat()) {
                    x[column][source] += flow;
                    x[column][target] -= flow;
                } else {
                    grounding.addFlow(source, target, flow, x[column]);
                }
            }
        });
        solve(x, grounding.isFlat() ? epsilon / 4 : epsilon / 1000);
        Laplacian laplacian = new Laplacian(graph);
        double[] image = new double[graph.nodeCount()];
        for (double[] vector : x) {
            if (grounding.isFlat()) {
                removeSmoothPart(vector);
                laplacian.multiply(job, grounding, vector, image);
            }
            addSquares(vector, image, squares);
        }
    }

    private void removeSmoothPart(double[] vector) {
        for (int i = 0; i < smooth.size(); i++) {
            Vectors.addScaled(vector, -Vectors.dot(vector, images.get(i)), smooth.get(i));
        }
    }

    /** Of a centred vector's entries, each as if its node had moved to the mean of its neighbours. */
    private void addSquares(double[] vector, double[] image, double[] squares) {
        for (int node = 0; node < counted; node++) {
            double value = vector[node] - (1 - 1.0 / sizes[grounding.rootOf(node)]) * image[node] / graph.degree(node);
            squares[node] += value * value;
        }
    }

    /**
     * The sampled part's share of a node's sum, which few exceed. The others' errors mostly cancel, unless no smooth
     * part was taken out.
     */
    private double highShare(double[] known, double[] firstSums) {
        double[] traces = new double[sizes.length];
        double[] sampledTraces = new double[sizes.length];
        for (int node = 0; node < counted; node++) {
            traces[grounding.rootOf(node)] += known[node] + firstSums[node] / FIRST_BLOCKS / WIDTH;
            sampledTraces[grounding.rootOf(node)] += firstSums[node] / FIRST_BLOCKS / WIDTH;
        }
        double together = 1 / Math.sqrt(1 + smooth.size());
        double[] shares = IntStream.range(0, counted)
                .mapToDouble(node -> {
                    int root = grounding.rootOf(node);
                    double own = sizes[root] * firstSums[node] / FIRST_BLOCKS / WIDTH;
                    return (own + together * sampledTraces[root]) / (own + sizes[root] * known[node] + traces[root]);
                })
                .sorted()
                .toArray();
        return shares[(int) (SHARE_QUANTILE * counted)];
    }

    /** These values at the counted nodes, less their component's mean, in the grounding's basis. */
    private double[] demands(IntToDoubleFunction values) {
        double[] demands = new double[graph.nodeCount()];
        for (int node = 0; node < counted; node++) {
            demands[node] = values.applyAsDouble(node);
        }
        centre(demands, counted);
        return grounding.isFlat() ? demands : grounding.fromDemands(demands);
    }

    /** Replaces demands by centred potentials. */
    private void solve(double[][] x, double tolerance) {
        LaplacianSolver solver = new LaplacianSolver(job, graph, preconditioner);
        double[] block = new double[grounding.isFlat() ? WIDTH * graph.nodeCount() : 0];
        Arrays.setAll(block, i -> x[i % WIDTH][i / WIDTH]);
        boolean converged = !grounding.isFlat() || solver.forBlocks().solve(block, tolerance, MOST_ITERATIONS);
        for (int i = 0; i < block.length; i++) {
            x[i % WIDTH][i / WIDTH] = block[i];
        }
        for (int column = 0; column < WIDTH; column++) {
            if (!grounding.isFlat()) {
                converged &= solver.forVectors().solve(x[column], tolerance, MOST_ITERATIONS);
                x[column] = grounding.toPotentials(x[column]);
            }
            centre(x[column], graph.nodeCount());
        }
        if (!converged) {
            throw new InputException("A solve for the closeness did not converge. Narrow the range of the weights.");
        }
    }

    /** Takes the mean of each component's counted nodes from its nodes below {@code end}. */
    private void centre(double[] vector, int end) {
        double[] sums = new double[vector.length];
        for (int node = 0; node < counted; node++) {
            sums[grounding.rootOf(node)] += vector[node];
        }
        for (int node = 0; node < end; node++) {
            vector[node] -= sums[grounding.rootOf(node)] / sizes[grounding.rootOf(node)];
        }
    }

    private int largestSize() {
        return Arrays.stream(sizes).max().orElse(0);
    }

    private static double[][] columns(IntFunction<double[]> column) {
        return IntStream.range(0, WIDTH).mapToObj(column).toArray(double[][]::new);
    }
}
