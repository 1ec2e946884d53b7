package spectral.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import spectral.analysis.Potentials;
import spectral.analysis.Preconditioning;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.Convergence;
import spectral.memory.DoubleArray;
import spectral.resistance.PairResistances;
import spectral.sparsify.Goal;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.SparsifyOptions;

/** Solves and resistances through the Java API, with no server, on graphs that are already in memory. */
final class Solving {
    private static final long SEED = 1;
    private static final double TOLERANCE = 1e-8;
    private static final int MOST_RUNS_PER_STAND_IN = 3;

    private final Report solvers =
            new Report("Solves", "Graph | Spectral | µs per non-zero | SciPy | Ratio | CHOLMOD | Ratio");
    private final Report report = new Report("Resistances");
    private final BenchOptions options;
    private final Workbench bench;
    private final Job job;

    private Solving(BenchOptions options, Workbench bench) {
        this.options = options;
        this.bench = bench;
        job = bench.job();
    }

    static Report measure(BenchOptions options) throws IOException {
        try (Workbench bench = new Workbench(options)) {
            return new Solving(options, bench).all();
        }
    }

    private Report all() throws IOException {
        for (String name : List.of("mesh-4elt", "mesh-wing", "us-power-grid")) {
            solver(name, bench.graph(name));
        }
        Graph digits = bench.graph("digits");
        Graph letters = bench.graph("letters");
        solver("digits", digits);
        solver("letters", letters);
        onePair(digits);
        standIns(letters);
        solvers.note("%s", report);
        return solvers;
    }

    private void solver(String name, Graph graph) throws IOException {
        double millis = bench.millis(options.runs(), run -> solve(run, graph));
        double[] peers = peerMillis(graph);
        solvers.row(
                name,
                "%,.0f ms | %.2f | %,.0f ms | %.2f | %,.0f ms | %.2f",
                millis,
                1000 * millis / (2 * graph.edgeCount() + graph.nodeCount()),
                peers[0],
                millis / peers[0],
                peers[1],
                millis / peers[1]);
    }

    private double[] peerMillis(Graph graph) throws IOException {
        return PythonPeer.figures(
                "solvers.py",
                2,
                "python3-scipy and python3-cvxopt",
                EdgeFile.write(graph).toString(),
                Integer.toString(options.runs()));
    }

    private void onePair(Graph dense) {
        Graph graph = ResistanceSparsifier.sparsify(job, dense, new SparsifyOptions(new Goal.Epsilon(0.5), true, SEED))
                .graph();
        ApproximateCholesky ready = Preconditioning.of(job, graph, 1, SEED);
        long[] pair = randomPairs(graph, 1);
        double millis = bench.millis(20 * options.runs(), run -> resistances(run, graph, ready, pair));
        report.row("One pair on the factored sparsifier of digits", "%.2f ms (%,d edges)", millis, graph.edgeCount());
    }

    /** They take turns, so that a disturbance meets both. The rows before them have warmed up all their code. */
    private void standIns(Graph graph) {
        List<StandIn> both = List.of(new StandIn("coarse graph", 1), new StandIn("sparsifier", Long.MAX_VALUE));
        for (int run = 0; run < Math.min(MOST_RUNS_PER_STAND_IN, options.runs()); run++) {
            both.forEach(standIn -> standIn.run(graph));
        }
        both.forEach(StandIn::addRows);
    }

    /** The number of solves that is announced selects what is factored. */
    private final class StandIn {
        private final String name;
        private final long announced;
        private final Samples making = new Samples();
        private final Samples one = new Samples();
        private final Samples many = new Samples();
        private int iterations;

        StandIn(String name, long announced) {
            this.name = "letters, " + name;
            this.announced = announced;
        }

        void run(Graph graph) {
            try (Job scope = job.scope()) {
                long start = System.nanoTime();
                ApproximateCholesky preconditioner = Preconditioning.of(scope, graph, announced, SEED);
                long made = System.nanoTime();
                iterations = solve(scope, graph, Preconditioning.forOneSolve(scope, graph, preconditioner, SEED))
                        .iterations();
                long solved = System.nanoTime();
                resistances(scope, graph, preconditioner, randomPairs(graph, 32));
                many.add((System.nanoTime() - solved + made - start) / 1e6);
                one.add((solved - start) / 1e6);
                making.add((made - start) / 1e6);
            }
        }

        void addRows() {
            report.row(name + ": making and factoring it", "%,.0f ms", making.median());
            report.row(name + ": that and 1 solve", "%,.0f ms (%d iterations)", one.median(), iterations);
            report.row(name + ": that and 32 pairs", "%,.0f ms", many.median());
        }
    }

    private static Convergence solve(Job job, Graph graph) {
        return solve(job, graph, Preconditioning.forOneSolve(job, graph, null, SEED));
    }

    private static Convergence solve(Job job, Graph graph, Preconditioning.Choice frames) {
        double[] demands = new Random(SEED).doubles(graph.nodeCount()).toArray();
        double mean = Arrays.stream(demands).average().orElseThrow();
        Arrays.setAll(demands, node -> demands[node] - mean);
        Convergence convergence = new Potentials(
                        job,
                        graph,
                        node -> false,
                        frames,
                        demands,
                        new Potentials.Limits(TOLERANCE, 1000),
                        Integer::toString)
                .convergence();
        if (!convergence.converged()) {
            throw new IllegalStateException("A solve fell short: " + convergence);
        }
        return convergence;
    }

    private static DoubleArray resistances(Job job, Graph graph, ApproximateCholesky preconditioner, long[] pairs) {
        return PairResistances.of(job, graph, preconditioner, pairs.length, i -> pairs[(int) i], TOLERANCE);
    }

    private static long[] randomPairs(Graph graph, int count) {
        Random random = new Random(SEED);
        return IntStream.range(0, count)
                .mapToLong(i -> Pairs.of(random.nextInt(graph.nodeCount()), random.nextInt(graph.nodeCount())))
                .toArray();
    }
}
