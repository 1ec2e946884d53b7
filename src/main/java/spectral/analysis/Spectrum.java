package spectral.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.cooccurrence.Cooccurrence;
import spectral.cooccurrence.CooccurrenceOperator;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.linalg.ConjugateGradients;
import spectral.linalg.Convergence;
import spectral.linalg.Grounding;
import spectral.linalg.Lobpcg;
import spectral.linalg.Preconditioner;
import spectral.linalg.Vectors;
import spectral.operator.Explicit;
import spectral.operator.GraphOperator;
import spectral.operator.StoredOperator;

/**
 * The lowest eigenpairs past the constant one, on a graph's largest component: of L·x = λ·x, or normalized, of
 * L·x = λ·D·x. On a dense graph they are found roughly on a sparsifier, and polished on the graph.
 *
 * <p>Each vector has length 1, and its entry of largest size is positive: the first, if several tie. A graph with no
 * edges has none.
 *
 * @param members the nodes of the largest component; the vectors are 0 elsewhere
 */
public record Spectrum(double[] values, List<double[]> vectors, boolean[] members, Convergence convergence) {
    // A sparsifier's eigenvectors are further than this from the graph's anyway.
    private static final double ROUGH_TOLERANCE = 0.02;
    private static final int ROUGH_ITERATIONS = 25;
    private static final double TIE = 1e-4;

    /** How many eigenpairs, of which problem, and when to stop. */
    public record Options(int count, boolean normalized, double tolerance, int maxIterations, long seed) {
        /** Spare vectors keep the last wanted one from being slowed by its neighbour in the spectrum. */
        int blockSize() {
            return count + 2 + count / 4;
        }

        public long heapBytesPerNode() {
            return 12L * Double.BYTES * blockSize();
        }
    }

    /** {@code ready} is a factorization of the graph, if there is one already. */
    public static Spectrum of(Job job, Graph graph, @Nullable Preconditioner ready, Options options) {
        return of(job, new StoredOperator(graph), ready, options);
    }

    /** @deprecated It forwards to the spectrum of any operator. */
    @Deprecated
    public static Spectrum of(Job job, Cooccurrence graph, Options options) {
        return of(job, new CooccurrenceOperator(graph), null, options);
    }

    public static Spectrum of(Job job, GraphOperator graph, @Nullable Preconditioner ready, Options options) {
        double[] degrees = graph.degrees();
        if (Vectors.largestSize(degrees) == 0) {
            return new Spectrum(new double[0], List.of(), new boolean[degrees.length], Convergence.AT_ONCE);
        }
        try (Job scratch = job.scope()) {
            Graph standIn = ready == null ? Preconditioning.standIn(scratch, graph, options.seed) : null;
            Preconditioner preconditioner = standIn == null
                    ? Objects.requireNonNull(ready)
                    : Preconditioning.ofStandIn(scratch, standIn, options.seed);
            boolean[] members = largestComponent(degrees.length, preconditioner.grounding());
            double[] masses = new double[members.length];
            Arrays.setAll(masses, node -> !members[node] ? 0 : options.normalized ? degrees[node] : 1);

            List<double[]> start = randomStart(masses, options);
            if (standIn != null
                    && !(graph instanceof Explicit stored && stored.edges().equals(standIn))) {
                start = new Lobpcg(job.part(0.2, 0.3), standIn, masses, preconditioner, start)
                        .solve(options.count, ROUGH_TOLERANCE, ROUGH_ITERATIONS)
                        .vectors();
            }
            Grounding none = Grounding.none(degrees.length);
            ConjugateGradients.Operator laplacian =
                    (x, y) -> graph.multiply(job, none, new double[][] {x}, new double[][] {y});
            Lobpcg.Result result = new Lobpcg(
                            job.part(0.3, 1),
                            degrees,
                            (x, y) -> graph.multiply(job, none, x, y),
                            masses,
                            preconditioner,
                            start)
                    .solve(options.count, options.tolerance, options.maxIterations);

            List<double[]> vectors = List.copyOf(result.vectors().subList(0, options.count));
            double[] values = vectors.stream()
                    .mapToDouble(vector -> graph.quadraticForm(job, vector))
                    .toArray();
            Arrays.setAll(values, i -> options.normalized ? values[i] : Math.scalb(values[i], graph.unitExponent()));
            for (int i = 0; options.normalized && i < values.length; i++) {
                LightNodes.settle(laplacian, masses, values[i], vectors.get(i));
            }
            vectors.forEach(Spectrum::standardise);
            return new Spectrum(values, vectors, members, result.convergence());
        }
    }

    public long nodesLeftOut() {
        return IntStream.range(0, members.length).filter(node -> !members[node]).count();
    }

    /** Of two as large, the one with the lowest node. */
    private static boolean[] largestComponent(int nodeCount, Grounding grounding) {
        int[] sizes = new int[nodeCount];
        for (int node = 0; node < nodeCount; node++) {
            sizes[grounding.rootOf(node)]++;
        }
        int largest = grounding.rootOf(0);
        for (int node = 0; node < nodeCount; node++) {
            largest = sizes[grounding.rootOf(node)] > sizes[largest] ? grounding.rootOf(node) : largest;
        }
        boolean[] members = new boolean[nodeCount];
        for (int node = 0; node < nodeCount; node++) {
            members[node] = grounding.rootOf(node) == largest;
        }
        return members;
    }

    private static List<double[]> randomStart(double[] masses, Options options) {
        long size = Arrays.stream(masses).filter(mass -> mass > 0).count();
        if (options.count >= size) {
            throw new InputException(
                    "The dimension is " + options.count + ", but the largest component has " + size
                            + " nodes, which allows at most " + (size - 1) + ".",
                    InputException.Parameter.DIMENSION);
        }
        SplittableRandom random = new SplittableRandom(Hashing.derive(options.seed, "start"));
        List<double[]> start = new ArrayList<>();
        while (start.size() < Math.min(size - 1, options.blockSize())) {
            start.add(Arrays.stream(masses)
                    .map(mass -> mass > 0 ? random.nextGaussian() / Math.sqrt(mass) : 0)
                    .toArray());
        }
        return start;
    }

    /** A symmetric graph has largest entries of both signs, between which rounding must not choose. */
    private static void standardise(double[] vector) {
        double largest = Vectors.largestSize(vector);
        int first = 0;
        while (Math.abs(vector[first]) < (1 - TIE) * largest) {
            first++;
        }
        Vectors.divide(vector, Math.copySign(largest, vector[first]));
        Vectors.divide(vector, Math.sqrt(Vectors.dot(vector, vector)));
    }
}
