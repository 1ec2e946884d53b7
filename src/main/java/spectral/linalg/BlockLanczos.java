package spectral.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spectral.graph.Job;

/**
 * The smallest eigenpairs of L·x = λ·M·x past the constant vector, for a diagonal M, by block Lanczos with thick
 * restarts. It runs on a {@link ChebyshevFilter} of the matrix, so that products and not orthogonalisation take the
 * time, and it factors nothing.
 *
 * <p>M and the residual are as for {@link Lobpcg}, and each residual is measured by a product. That the values are the
 * lowest rests on the random start. It gives up on eigenvalues so small that they need a factor. It holds its basis on
 * the heap.
 */
public final class BlockLanczos {
    private static final int WIDTH = 4;
    // Two blocks, the lanes' sums beside them, and a few vectors of masses.
    private static final int WORK_VECTORS = 4 * WIDTH + 4;
    // These only trade time, and were measured on meshes, tubes and social graphs. Below this share of the spectrum's
    // width, the last value is found sooner with a factor.
    private static final double LEAST_LAST_VALUE = 3e-5;
    private static final int MOST_CYCLES = 300;
    private static final double MOST_DEGREE = 31;
    // The filter's products may cost so many times the orthogonalisation.
    private static final double PRODUCTS_PER_ORTHOGONALISATION = 6;
    private static final double CUT_MARGIN = 1.05;
    // A filter is replaced, at the price of a fresh start, once the cut could be this much lower.
    private static final double LEAST_FALL_OF_CUT = 20;

    private final Job job;
    private final BlockOperator laplacian;
    private final double entriesPerNode;
    private final double[] roots;
    private final double[] inverseRoots;
    private final double[] inverseMasses;
    private final double norm;
    private final int dimension;
    private final SplittableRandom random;
    private final Block in;
    private final Block out;
    private int cycles;

    /** The vectors have length 1 under M. */
    public record Result(double[] values, List<double[]> vectors, Convergence convergence) {}

    /** How many eigenpairs, when to stop, and how many vectors a node's share of the heap holds. */
    public record Goal(int count, double tolerance, int maxCycles, int mostVectors) {}

    /** In the coordinates M^(1/2)·x, where the matrix is symmetric. */
    private record Eigenpair(double value, double[] vector, double error) {}

    /** {@code entries} is what a product visits. */
    public BlockLanczos(Job job, BlockOperator laplacian, long entries, double[] degrees, double[] masses, long seed) {
        this.job = job;
        this.laplacian = laplacian;
        entriesPerNode = entries / (double) masses.length;
        roots = Arrays.stream(masses).map(Math::sqrt).toArray();
        inverseRoots = Arrays.stream(roots).map(root -> root > 0 ? 1 / root : 0).toArray();
        inverseMasses =
                Arrays.stream(masses).map(mass -> mass > 0 ? 1 / mass : 0).toArray();
        norm = 2
                * IntStream.range(0, masses.length)
                        .mapToDouble(node -> degrees[node] * inverseMasses[node])
                        .max()
                        .orElseThrow();
        dimension = (int) Arrays.stream(masses).filter(mass -> mass > 0).count();
        random = new SplittableRandom(seed);
        in = Block.zeros(masses.length, WIDTH);
        out = Block.zeros(masses.length, WIDTH);
    }

    /** With fewer it cannot run. */
    public static int leastVectors(int count) {
        return count + 6 * WIDTH + WORK_VECTORS;
    }

    /** With more it gains nothing. */
    public static int mostVectors(int count) {
        return count
                + Math.max(2 * WIDTH, count / 2)
                + Math.max(16 * WIDTH, Math.min(2 * count, count + 8 * WIDTH))
                + WIDTH
                + WORK_VECTORS;
    }

    /** Empty if it has given up. */
    public Optional<Result> solve(Goal goal) {
        double[] constant = roots.clone();
        Vectors.divide(constant, Math.sqrt(Vectors.dot(roots, roots)));
        List<Eigenpair> found = new ArrayList<>();
        while (found.size() < goal.count) {
            List<double[]> locked = Stream.concat(
                            Stream.of(constant), found.stream().map(Eigenpair::vector))
                    .toList();
            List<Eigenpair> more = new Run(goal, locked).lowest();
            if (more.isEmpty()) {
                return Optional.empty();
            }
            found.addAll(more.subList(0, countWithNoneMissing(more, goal.tolerance)));
        }
        found.sort(Comparator.comparingDouble(Eigenpair::value));
        found.forEach(pair -> Block.of(pair.vector).setScaled(inverseRoots, Block.of(pair.vector)));
        return Optional.of(new Result(
                found.stream().mapToDouble(pair -> pair.value * norm).toArray(),
                found.stream().map(Eigenpair::vector).toList(),
                new Convergence(
                        cycles,
                        found.stream().mapToDouble(Eigenpair::error).max().orElse(0),
                        true)));
    }

    /** A block finds only as many copies of an eigenvalue as it is wide. After so many, a fresh start must look for more. */
    private static int countWithNoneMissing(List<Eigenpair> pairs, double tolerance) {
        double same = 1 + Math.max(4 * tolerance, Math.min(1e-3, 1000 * tolerance));
        for (int first = 0; first + WIDTH < pairs.size(); first++) {
            double limit = same * pairs.get(first).value;
            int end = (int) pairs.stream().filter(pair -> pair.value <= limit).count();
            if (end - first >= WIDTH && pairs.get(pairs.size() - 1).value > (1 + tolerance) * pairs.get(first).value) {
                return first + WIDTH;
            }
        }
        return pairs.size();
    }

    private double[] randomVector() {
        return Arrays.stream(roots)
                .map(root -> root > 0 ? random.nextDouble() - 0.5 : 0)
                .toArray();
    }

    /** Leads up to a block of vectors through a function of M⁻¹·L. */
    private void transform(List<double[]> vectors, List<double[]> images, Supplier<Block> function) {
        job.forEachRange(roots.length, (from, to) -> {
            for (int column = 0; column < WIDTH; column++) {
                double[] vector = vectors.get(Math.min(column, vectors.size() - 1));
                for (int node = (int) from; node < (int) to; node++) {
                    in.set(node, column, vector[node] * inverseRoots[node]);
                }
            }
        });
        Block result = function.get();
        job.forEachOnCores(images.size(), column -> {
            double[] image = images.get(column);
            for (int node = 0; node < image.length; node++) {
                image[node] = result.get(node, column) * roots[node];
            }
        });
    }

    /** From one random start. Its eigenvalues are shares of the norm. */
    private final class Run {
        private final Goal goal;
        private final int count;
        private final int capacity;
        private final int kept;
        private final KrylovBasis basis;
        private final double[] scales =
                Arrays.stream(inverseMasses).map(inverse -> inverse / norm).toArray();
        private ChebyshevFilter filter = new ChebyshevFilter(0, 1, 1);
        private double top = Double.NaN;
        // By how much the estimates of the residuals have been seen to fall short.
        private double optimism = 1;

        Run(Goal goal, List<double[]> locked) {
            this.goal = goal;
            count = goal.count - (locked.size() - 1);
            capacity = Math.min(goal.mostVectors, mostVectors(goal.count)) - WORK_VECTORS - (locked.size() - 1);
            kept = count + Math.max(2 * WIDTH, (capacity - count - WIDTH) * 2 / 5);
            basis = new KrylovBasis(job, locked, dimension, capacity, BlockLanczos.this::randomVector);
        }

        /** Empty if it has given up. */
        List<Eigenpair> lowest() {
            basis.start(WIDTH);
            for (int cycle = 0; cycle < MOST_CYCLES && cycles++ < goal.maxCycles; cycle++) {
                job.progress().report("eigenvectors", cycles / (cycles + 5.0));
                SymmetricEigenpairs ritz = grow();
                if (needsFactor(ritz)) {
                    return List.of();
                }
                double estimate = estimatedError(ritz);

                if (estimate > goal.tolerance && replacesFilter(ritz)) {
                    continue;
                }
                if (basis.isFull() || estimate <= goal.tolerance) {
                    basis.keep(ritz, Math.min(kept, basis.knownCount()));
                }
                if (estimate <= goal.tolerance) {
                    List<Eigenpair> pairs = measured(basis.first(count));
                    double error =
                            pairs.stream().mapToDouble(Eigenpair::error).max().orElseThrow();
                    if (error <= goal.tolerance) {
                        return pairs;
                    }
                    if (!(error < 1000 * estimate) && error < 1) {
                        return List.of();
                    }
                    optimism *= 1.5 * error / estimate;
                }
            }
            return List.of();
        }

        /** Until the basis is full, or seems to hold the answer. */
        private SymmetricEigenpairs grow() {
            for (double work = 0; ; ) {
                basis.extend((vectors, images) ->
                        transform(vectors, images, () -> filter.apply(job, laplacian, scales, in, out)));

                work += (double) WIDTH * roots.length * (filter.degree() * entriesPerNode + basis.knownCount());
                // The first cycle only has to place the filter.
                boolean ends = basis.isFull()
                        || (Double.isNaN(top) && basis.knownCount() >= Math.max(10 * WIDTH, count + 4 * WIDTH));
                // Looking takes the cube of the basis's size.
                if (ends || (basis.knownCount() > count + WIDTH && work > 12 * Math.pow(basis.knownCount(), 3))) {
                    SymmetricEigenpairs ritz = basis.ritzPairs();
                    if (ends || estimatedError(ritz) <= goal.tolerance) {
                        return ritz;
                    }
                    work = 0;
                }
            }
        }

        /** Ritz values lie above the eigenvalues. */
        private boolean needsFactor(SymmetricEigenpairs ritz) {
            return !(filter.inverse(ritz.values()[0]) * Math.min(1e-6, goal.tolerance) > Lobpcg.ROUNDING)
                    || (filter.inverse(ritz.values()[count - 1]) < LEAST_LAST_VALUE && basis.waitingCount() > 0);
        }

        /** What is wrong with a Ritz vector lies all over the damped part of the spectrum. */
        private double estimatedError(SymmetricEigenpairs ritz) {
            return optimism
                    * IntStream.range(0, count)
                            .mapToDouble(i -> {
                                double gain = filter.degree() == 1 ? 1 : Math.max(1, ritz.values()[i]);
                                return basis.residual(ritz.vectors()[i])
                                        * filter.top()
                                        / 2
                                        / gain
                                        / Math.abs(filter.inverse(ritz.values()[i]));
                            })
                            .max()
                            .orElseThrow();
        }

        private boolean replacesFilter(SymmetricEigenpairs ritz) {
            int last = basis.knownCount() - 1;
            boolean isFirst = Double.isNaN(top);
            if (isFirst) {
                top = Math.min(1, filter.inverse(ritz.values()[last]) + basis.residual(ritz.vectors()[last]) / 2);
            }
            int leading = Math.min(count + WIDTH, last);
            double cut = CUT_MARGIN * filter.inverse(ritz.values()[leading]);
            ChebyshevFilter next = ChebyshevFilter.of(
                    cut, top, Math.min(MOST_DEGREE, PRODUCTS_PER_ORTHOGONALISATION * capacity / entriesPerNode));
            if (next.degree() < 3
                    || basis.waitingCount() < WIDTH
                    || !(filter.degree() == 1 || LEAST_FALL_OF_CUT * cut < filter.cut())) {
                return false;
            }
            filter = next;
            basis.restartFrom(mixtures(ritz, leading));
            return true;
        }

        /** A block of orthonormal combinations, each with a part of every leading Ritz vector. */
        private List<double[]> mixtures(SymmetricEigenpairs ritz, int leading) {
            List<double[]> mixtures = new ArrayList<>();
            double[] ones = new double[basis.knownCount()];
            Arrays.fill(ones, 1);
            while (mixtures.size() < WIDTH) {
                double[] mixture = Vectors.combine(
                        Arrays.asList(ritz.vectors()),
                        random.doubles(leading + 1, -1, 1).toArray());
                if (Vectors.orthonormalise(mixture, mixtures, ones)) {
                    mixtures.add(mixture);
                }
            }
            return mixtures;
        }

        private List<Eigenpair> measured(List<double[]> vectors) {
            List<Eigenpair> pairs = new ArrayList<>();
            List<double[]> images = Arrays.asList(new double[WIDTH][roots.length]);
            for (int first = 0; first < vectors.size(); first += WIDTH) {
                List<double[]> block = vectors.subList(first, Math.min(vectors.size(), first + WIDTH));
                transform(block, images, () -> {
                    laplacian.multiply(job, in, new Form(1, scales, 0, null, 0), out);
                    return out;
                });
                for (int i = 0; i < block.size(); i++) {
                    double value = Vectors.dot(block.get(i), images.get(i));
                    Vectors.addScaled(images.get(i), -value, block.get(i));
                    pairs.add(new Eigenpair(
                            value,
                            block.get(i),
                            Math.sqrt(Vectors.dot(images.get(i), images.get(i))) / Math.abs(value)));
                }
            }
            return pairs;
        }
    }
}
