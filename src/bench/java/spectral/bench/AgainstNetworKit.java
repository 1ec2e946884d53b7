package spectral.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import spectral.analysis.Closeness;
import spectral.analysis.Preconditioning;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.DoubleArray;
import spectral.resistance.EdgeResistances;
import spectral.resistance.PairResistances;

/** Runs beside NetworKit, on unweighted graphs that are already in memory, and judges both by exact solves. */
final class AgainstNetworKit {
    private static final long SEED = 1;
    private static final double EPSILON = 0.2;
    private static final int JUDGED = 1000;

    /** What the peer took, and its value for each edge or node. */
    private record Peer(double millis, double[] values) {}

    private AgainstNetworKit() {}

    static Report edgeResistances(BenchOptions options) throws IOException {
        Report report =
                new Report("All edge resistances", "Graph | Spectral | Its error | NetworKit | Its error | Ratio");
        try (Workbench bench = new Workbench(options)) {
            Job job = bench.job();
            for (String name : List.of("ego-facebook", "mesh-4elt")) {
                Graph graph = bench.graph(name);
                double millis = bench.millis(options.runs(), run -> resistances(run, graph));
                DoubleArray found = resistances(job, graph);
                Peer peer = peer(options, graph, "resistances", EPSILON);
                int[] edges = new Random(SEED)
                        .ints(JUDGED, 0, (int) graph.edgeCount())
                        .toArray();
                DoubleArray exact = PairResistances.of(
                        job,
                        graph,
                        Preconditioning.of(job, graph, JUDGED, SEED),
                        JUDGED,
                        i -> Pairs.of(
                                graph.source(edges[(int) i]), graph.targets().get(edges[(int) i])),
                        1e-8);
                report.row(
                        name,
                        "%,.0f ms | %.3f | %,.0f ms | %.3f | %.3f",
                        millis,
                        error(JUDGED, i -> found.get(edges[i]) / exact.get(i)),
                        peer.millis,
                        error(JUDGED, i -> peer.values[edges[i]] / exact.get(i)),
                        millis / peer.millis);
            }
        }
        report.note("The error is the relative one that 95%% of %,d drawn edges meet.", JUDGED);
        return report;
    }

    /** For each precision of the peer's, the loosest of ours whose measured error is no worse. */
    static Report closeness(BenchOptions options) throws IOException {
        Report report = new Report(
                "Closeness", "Graph | NetworKit's ε | Its time | Its error | Our ε | Our time | Our error | Ratio");
        try (Workbench bench = new Workbench(options)) {
            for (String name : List.of("ego-facebook", "mesh-4elt")) {
                Graph graph = bench.graph(name);
                double[] exact = Closeness.of(bench.job(), graph, graph.nodeCount(), 1e-9, SEED)
                        .scores();
                // On the mesh, NetworKit takes many minutes below 2.
                for (double theirs : name.equals("mesh-4elt") ? new double[] {2} : new double[] {2, 0.3}) {
                    Peer peer = peer(options, graph, "closeness", theirs);
                    double goal = error(exact.length, node -> peer.values[node] / exact[node]);
                    double epsilon = 0.5;
                    while (closenessError(bench, graph, epsilon, exact) > goal) {
                        epsilon *= 0.8;
                    }
                    double ours = epsilon;
                    double millis = bench.millis(
                            options.runs(), job -> Closeness.of(job, graph, graph.nodeCount(), ours, SEED));
                    report.row(
                            name,
                            "%.1f | %,.0f ms | %.3f | %.3f | %,.0f ms | %.3f | %.2f",
                            theirs,
                            peer.millis,
                            goal,
                            ours,
                            millis,
                            closenessError(bench, graph, ours, exact),
                            millis / peer.millis);
                }
            }
        }
        report.note("The error is the relative one that 95%% of the nodes meet.");
        return report;
    }

    private static double closenessError(Workbench bench, Graph graph, double epsilon, double[] exact) {
        double[] found = Closeness.of(bench.job(), graph, graph.nodeCount(), epsilon, SEED)
                .scores();
        return error(exact.length, node -> found[node] / exact[node]);
    }

    private static DoubleArray resistances(Job job, Graph graph) {
        return EdgeResistances.of(job, graph, Preconditioning.of(job, graph, 32, SEED), EPSILON, SEED);
    }

    private static double error(int count, IntToDoubleFunction ratio) {
        return IntStream.range(0, count)
                .mapToDouble(i -> Math.abs(ratio.applyAsDouble(i) - 1))
                .sorted()
                .toArray()[(int) (0.95 * count)];
    }

    private static Peer peer(BenchOptions options, Graph graph, String task, double epsilon) throws IOException {
        double[] lines = PythonPeer.figures(
                "networkit_peer.py",
                2,
                "networkit",
                task,
                EdgeFile.write(graph).toString(),
                Double.toString(epsilon),
                Integer.toString(options.concurrency()));
        return new Peer(lines[0], Arrays.copyOfRange(lines, 1, lines.length));
    }
}
