package spectral.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.Block;
import spectral.linalg.BlockLanczos;
import spectral.linalg.ClusterOrder;
import spectral.linalg.Convergence;
import spectral.linalg.Form;
import spectral.linalg.Grounding;
import spectral.linalg.Lobpcg;
import spectral.linalg.Vectors;
import spectral.operator.GraphOperator;
import spectral.operator.StoredOperator;
import spectral.operator.WithEdgeList;

/**
 * The lowest eigenpairs past the constant one, on some of a graph's components: of L·x = λ·x, or normalized, of
 * L·x = λ·D·x. They come from {@link BlockLanczos}, or where they are tiny from {@link Lobpcg} with a factor.
 *
 * <p>Each vector has length 1, and its entry of largest size is positive: the first, if several tie. A graph with no
 * edges has none.
 *
 * @param members the nodes of those components; the vectors are 0 elsewhere
 */
public record Spectrum(double[] values, List<double[]> vectors, boolean[] members, Convergence convergence) {
    // A sparsifier's eigenvectors are further than this from the graph's anyway.
    private static final double ROUGH_TOLERANCE = 0.02;
    private static final int ROUGH_ITERATIONS = 25;
    private static final double TIE = 1e-4;

    private record Eigenpair(double value, double[] vector) {}

    /** How many eigenpairs, of which problem, and when to stop. */
    public record Options(int count, boolean normalized, double tolerance, int maxIterations, long seed) {
        /** Spare vectors keep the last wanted one from being slowed by its neighbour in the spectrum. */
        int blockSize() {
            return count + 2 + count / 4;
        }

        /** With a factor. Without one it takes less. */
        public long heapBytesPerNode() {
            return 12L * Double.BYTES * blockSize();
        }
    }

    /** On the largest component. {@code ready} is a factorization of the graph, if there is one already. */
    public static Spectrum of(Job job, GraphOperator graph, @Nullable ApproximateCholesky ready, Options options) {
        return of(job, graph, LargeComponents.of(job, graph, 1), ready, options, HeapRoom.ANY);
    }

    /** Each further component adds an eigenvalue 0, and the rest are the lowest of all the components' own. */
    public static Spectrum of(
            Job job,
            GraphOperator graph,
            LargeComponents components,
            @Nullable ApproximateCholesky ready,
            Options options,
            HeapRoom heap) {
        if (components.count() == 0) {
            return new Spectrum(new double[0], List.of(), components.members(), Convergence.AT_ONCE);
        }
        requireEnoughNodes(components, options);
        double[] masses = graph.degrees();
        Arrays.setAll(masses, node -> options.normalized ? masses[node] : 1);
        List<Eigenpair> lowest = new ArrayList<>();
        IntStream.range(1, components.count())
                .forEach(group -> lowest.add(new Eigenpair(0, components.contrast(group, masses))));
        int rest = options.count - lowest.size();
        Convergence worst = Convergence.AT_ONCE;
        for (int group = 0; group < components.count() && rest > 0; group++) {
            double[] own = components.within(group, masses);
            int count = (int)
                    Math.min(rest, Arrays.stream(own).filter(mass -> mass > 0).count() - 1);
            BlockLanczos.Result found = ofComponent(
                    job.part(group / (double) components.count(), (group + 1.0) / components.count()),
                    graph,
                    own,
                    ready,
                    new Options(count, options.normalized, options.tolerance, options.maxIterations, options.seed),
                    heap);
            for (int i = 0; i < count; i++) {
                lowest.add(new Eigenpair(found.values()[i], found.vectors().get(i)));
            }
            if (group > 0) {
                lowest.sort(Comparator.comparingDouble(Eigenpair::value));
                lowest.subList(Math.min(lowest.size(), options.count), lowest.size())
                        .clear();
            }
            worst = worst.worseOf(found.convergence());
        }
        lowest.forEach(pair -> standardise(pair.vector));
        return new Spectrum(
                lowest.stream()
                        .mapToDouble(
                                pair -> options.normalized ? pair.value : Math.scalb(pair.value, graph.unitExponent()))
                        .toArray(),
                lowest.stream().map(Eigenpair::vector).toList(),
                components.members(),
                worst);
    }

    private static BlockLanczos.Result ofComponent(
            Job job,
            GraphOperator graph,
            double[] masses,
            @Nullable ApproximateCholesky ready,
            Options options,
            HeapRoom heap) {
        try (Job scratch = job.scope()) {
            return byLanczos(job.part(0, 0.5), graph, masses, options, heap)
                    .orElseGet(() -> withFactor(scratch.part(0.5, 1), graph, masses, ready, options, heap));
        }
    }

    private static Optional<BlockLanczos.Result> byLanczos(
            Job job, GraphOperator graph, double[] masses, Options options, HeapRoom heap) {
        if (LightNodes.existIn(masses)) {
            return Optional.empty();
        }
        long perVector = (long) Double.BYTES * masses.length;
        long vectors = heap.claim(
                        perVector * BlockLanczos.leastVectors(options.count),
                        perVector * BlockLanczos.mostVectors(options.count))
                / perVector;
        BlockLanczos.Goal goal =
                new BlockLanczos.Goal(options.count, options.tolerance, options.maxIterations, (int) vectors);
        if (graph instanceof WithEdgeList stored) {
            ClusterOrder order = ClusterOrder.ifBetter(job, stored.edges(), Hashing.derive(options.seed, "order"));
            if (order != null) {
                try (Graph near = order.apply(job, stored.edges())) {
                    return lanczos(job, new StoredOperator(near), order.apply(masses), goal, options.seed)
                            .map(found -> new BlockLanczos.Result(
                                    found.values(),
                                    found.vectors().stream()
                                            .map(order.inverse()::apply)
                                            .toList(),
                                    found.convergence()));
                }
            }
        }
        return lanczos(job, graph, masses, goal, options.seed);
    }

    private static Optional<BlockLanczos.Result> lanczos(
            Job job, GraphOperator graph, double[] masses, BlockLanczos.Goal goal, long seed) {
        long entries = graph instanceof WithEdgeList ? 2 * graph.workPerPass() : graph.workPerPass();
        try (Job scratch = job.scope()) {
            GraphOperator rows = graph.forManyPasses(scratch);
            return new BlockLanczos(job, rows, entries, graph.degrees(), masses, Hashing.derive(seed, "Lanczos"))
                    .solve(goal);
        }
    }

    /**
     * On a dense graph they are found roughly on a sparsifier, and polished on the graph. What is factored lives in the
     * job's arena.
     */
    private static BlockLanczos.Result withFactor(
            Job job,
            GraphOperator graph,
            double[] masses,
            @Nullable ApproximateCholesky ready,
            Options options,
            HeapRoom heap) {
        heap.claim(options.heapBytesPerNode() * masses.length, options.heapBytesPerNode() * masses.length);
        Graph standIn = ready == null ? Preconditioning.standIn(job, graph, options.seed) : null;
        ApproximateCholesky preconditioner =
                standIn == null ? Objects.requireNonNull(ready) : Preconditioning.ofStandIn(job, standIn, options.seed);
        List<double[]> start = randomStart(masses, options);
        if (standIn != null
                && !(graph instanceof WithEdgeList stored && stored.edges().equals(standIn))) {
            start = new Lobpcg(job.part(0.2, 0.3), standIn, masses, preconditioner, start)
                    .solve(options.count, ROUGH_TOLERANCE, ROUGH_ITERATIONS)
                    .vectors();
        }
        Grounding none = Grounding.none(masses.length);
        Lobpcg.Result result = new Lobpcg(
                        job.part(0.3, 1),
                        graph.degrees(),
                        (x, y) -> graph.multiply(job, none, x, y),
                        masses,
                        preconditioner,
                        start)
                .solve(options.count, options.tolerance, options.maxIterations);
        List<double[]> vectors = List.copyOf(result.vectors().subList(0, options.count));
        double[] values = new double[options.count];
        job.forEach(values.length, i -> values[i] = graph.forAnotherThread().quadraticForm(job, vectors.get(i)));
        for (int i = 0; options.normalized && i < values.length; i++) {
            LightNodes.settle(
                    (x, y) -> graph.multiply(job, Block.of(x), Form.LAPLACIAN, Block.of(y)),
                    masses,
                    values[i],
                    vectors.get(i));
        }
        return new BlockLanczos.Result(values, vectors, result.convergence());
    }

    public long nodesLeftOut() {
        return IntStream.range(0, members.length).filter(node -> !members[node]).count();
    }

    private static void requireEnoughNodes(LargeComponents components, Options options) {
        long size = components.nodeCount();
        if (options.count >= size) {
            throw new InputException(
                    "The dimension is " + options.count
                            + (components.count() == 1
                                    ? ", but the largest component has "
                                    : ", but the large components have ")
                            + size + " nodes, which allows at most " + (size - 1) + ".",
                    InputException.Parameter.DIMENSION);
        }
    }

    private static List<double[]> randomStart(double[] masses, Options options) {
        long size = Arrays.stream(masses).filter(mass -> mass > 0).count();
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
