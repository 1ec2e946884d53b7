package spectral.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import spectral.analysis.Parts;
import spectral.analysis.Spectrum;
import spectral.graph.Aggregation;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.linalg.Kernels;
import spectral.operator.GraphOperator;
import spectral.operator.StoredOperator;
import spectral.server.Project;

/** {@code embedding} against SciPy's ARPACK, {@code partition} against scikit-learn, and the kernel's gain from a block. */
final class Eigenvectors {
    private static final double TOLERANCE = 1e-7;
    private static final String GRAPHS =
            "ca-hepph,digits,mesh-4elt,groups-30000,groups-100000,groups-30000-shuffled,groups-100000-shuffled";

    private Eigenvectors() {}

    static Report embedding(BenchOptions options) throws IOException {
        Report report = new Report("Eigenvectors", "Graph | Vectors | Spectral | `eigsh` | Ratio");
        Samples logarithms = new Samples();
        for (String name : System.getProperty("graphs", GRAPHS).split(",", -1)) {
            try (Workbench bench = new Workbench(options)) {
                GraphOperator graph =
                        name.equals("online-retail") ? retail(bench, options) : new StoredOperator(bench.graph(name));
                for (int count : new int[] {8, 32}) {
                    double millis = bench.millis(options.runs(), job -> spectrum(job, graph, count, TOLERANCE));
                    double peer = !GRAPHS.contains(name)
                                    || System.getProperty("python", "").equals("none")
                            ? Double.NaN
                            : PythonPeer.figures(
                                    "eigenvectors.py",
                                    1,
                                    "python3-scipy",
                                    EdgeFile.write(((StoredOperator) graph).edges())
                                            .toString(),
                                    Integer.toString(count),
                                    Integer.toString(options.runs()))[0];
                    logarithms.add(Math.log(millis / peer));
                    report.row(name, "%d | %,.0f ms | %,.0f ms | %.2f", count, millis, peer, millis / peer);
                }
            }
        }
        report.note("The geometric mean of the ratios is %.2f.", Math.exp(logarithms.mean()));
        return report;
    }

    static Report partition(BenchOptions options) throws IOException {
        Report report =
                new Report("Ten parts", "Graph | NMI | Computing | `SpectralClustering`: NMI | Its time | Ratio");
        Path file = options.data().resolve("optdigits-features.csv.gz");
        List<String> classes = SimilarityGraphs.labels(file);
        for (String name : List.of("10 nearest neighbours", "digits")) {
            try (Workbench bench = new Workbench(options)) {
                Graph graph = name.equals("digits")
                        ? bench.graph(name)
                        : bench.build(SimilarityGraphs.nearestNeighbours(file, 10), Aggregation.MAX);
                GraphOperator operator = new StoredOperator(graph);
                Function<Job, Parts> cut = job -> Parts.of(job, operator, spectrum(job, operator, 9, 1e-6), true);
                double millis = bench.millis(options.runs(), job -> Objects.requireNonNull(cut.apply(job)));
                Path labels = Files.write(
                        Project.target().resolve("labels.txt"),
                        List.of(
                                String.join(" ", classes),
                                Arrays.stream(cut.apply(bench.job()).sides())
                                        .mapToObj(Integer::toString)
                                        .collect(Collectors.joining(" "))));
                double[] peer = PythonPeer.figures(
                        "spectral_clustering.py",
                        3,
                        "python3-sklearn",
                        EdgeFile.write(graph).toString(),
                        labels.toString(),
                        Integer.toString(options.runs()));
                report.row(
                        name,
                        "%.3f | %,.0f ms | %.3f | %,.0f ms | %.2f",
                        peer[0],
                        millis,
                        peer[1],
                        peer[2],
                        millis / peer[2]);
            }
        }
        return report;
    }

    static Report blocks(BenchOptions options) {
        Report report =
                new Report("A pass over online-retail's co-occurrence", "Vectors | Time | Over so many single passes");
        try (Workbench bench = new Workbench(options)) {
            GraphOperator graph = retail(bench, options);
            double single = 0;
            for (int width = 1; width <= Kernels.WIDTH; width *= 2) {
                Block x = new Block(
                        new Random(1).doubles((long) width * graph.nodeCount()).toArray(), width);
                Block y = Block.zeros(graph.nodeCount(), width);
                double millis = bench.millis(101, job -> graph.multiply(job, x, Form.LAPLACIAN, y));
                single = width == 1 ? millis : single;
                report.row(Integer.toString(width), "%.2f ms | %.2f", millis, millis / single / width);
            }
        }
        return report;
    }

    private static GraphOperator retail(Workbench bench, BenchOptions options) {
        spectral.demo.EdgeList purchases = Retail.memberships(options.data());
        return Retail.products(bench.job(), purchases, purchases.edgeCount());
    }

    private static Spectrum spectrum(Job job, GraphOperator graph, int count, double tolerance) {
        Spectrum found = Spectrum.of(job, graph, null, new Spectrum.Options(count, true, tolerance, 3000, 1));
        if (!found.convergence().converged()) {
            throw new IllegalStateException("The eigenvectors fell short: " + found.convergence());
        }
        return found;
    }
}
