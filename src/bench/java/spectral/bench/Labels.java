package spectral.bench;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Partitions;
import spectral.operator.StoredOperator;
import spectral.ranking.Propagation;
import spectral.server.Project;

/** {@code spectral.propagate} against scikit-learn. */
final class Labels {
    private static final int DRAWS = 10;

    private Labels() {}

    /** The graph, and each node's class. */
    private record Task(String name, Graph graph, int[] truth) {}

    static Report measure(BenchOptions options) throws IOException {
        Report report = new Report(
                "Labels",
                "Graph | Known a class | Right | Computing | `LabelSpreading`: right | Its time | Ratio | Right at its default of 30 iterations | That time | Ratio");
        try (Workbench bench = new Workbench(options)) {
            Task digits = neighbours(bench, options, "optdigits-features");
            Task letters = neighbours(bench, options, "letter-features");
            Task email = email(bench, options);
            row(report, bench, digits, "2", (label, size) -> 2);
            row(report, bench, digits, "100, 100, and 3 in the rest", (label, size) -> label < 2 ? 100 : 3);
            row(report, bench, letters, "7", (label, size) -> 7);
            row(report, bench, email, "2", (label, size) -> 2);
            row(report, bench, email, "half", (label, size) -> (size + 1) / 2);
        }
        return report;
    }

    private static Task neighbours(Workbench bench, BenchOptions options, String name) {
        Path file = options.data().resolve(name + ".csv.gz");
        return new Task(
                name,
                bench.build(SimilarityGraphs.nearestNeighbours(file, 10), Aggregation.MAX),
                numbered(SimilarityGraphs.labels(file)));
    }

    /** Without those who have mailed only themselves. */
    private static Task email(Workbench bench, BenchOptions options) {
        Map<String, Integer> numbers = new LinkedHashMap<>();
        EdgeList edges = new EdgeList(bench.job().arena());
        SimilarityGraphs.rows(options.data().resolve("email-eu-core.csv.gz")).stream()
                .filter(line -> !line.get(0).equals(line.get(1)))
                .forEach(line -> edges.add(
                        numbers.computeIfAbsent(line.get(0), any -> numbers.size()),
                        numbers.computeIfAbsent(line.get(1), any -> numbers.size()),
                        1));
        Map<String, String> departments =
                SimilarityGraphs.rows(options.data().resolve("email-eu-core-labels.csv.gz")).stream()
                        .collect(Collectors.toMap(line -> line.get(0), line -> line.get(1)));
        return new Task(
                "email-eu-core",
                GraphBuilder.fromTrueWeights(bench.job(), numbers.size(), List.of(edges), Aggregation.SUM),
                numbered(numbers.keySet().stream().map(departments::get).toList()));
    }

    private static int[] numbered(List<String> names) {
        List<String> classes = names.stream().distinct().sorted().toList();
        return names.stream().mapToInt(classes::indexOf).toArray();
    }

    /** {@code known} tells from a class and its size how many of it are known. */
    private static void row(Report report, Workbench bench, Task task, String title, IntBinaryOperator known)
            throws IOException {
        Samples right = new Samples();
        Samples millis = new Samples();
        List<String> lines = new ArrayList<>(List.of(spaced(task.truth)));
        for (int draw = 1; draw <= DRAWS; draw++) {
            int[] given = draw(task.truth, known, draw);
            long start = System.nanoTime();
            int[] found = Propagation.of(bench.job(), new StoredOperator(task.graph), given, 0.95, true)
                    .labels();
            millis.add((System.nanoTime() - start) / 1e6);
            right.add(IntStream.range(0, given.length)
                    .filter(node -> given[node] == Propagation.NONE)
                    .mapToDouble(node -> found[node] == task.truth[node] ? 1 : 0)
                    .average()
                    .orElseThrow());
            lines.add(spaced(given));
        }
        Path draws = Files.write(Project.target().resolve("labels.txt"), lines);
        double[] peer = PythonPeer.figures(
                "label_spreading.py",
                4,
                "python3-sklearn",
                EdgeFile.write(task.graph).toString(),
                draws.toString());
        report.row(
                task.name,
                "%s | %.3f | %,.0f ms | %.3f | %,.0f ms | %.2f | %.3f | %,.0f ms | %.2f",
                title,
                right.mean(),
                millis.median(),
                peer[0],
                peer[1],
                millis.median() / peer[1],
                peer[2],
                peer[3],
                millis.median() / peer[3]);
    }

    private static int[] draw(int[] truth, IntBinaryOperator perClass, long seed) {
        int[] known = new int[truth.length];
        int[] drawn = new int[truth.length];
        int[] sizes = Partitions.sizes(truth, truth.length);
        for (int node : IntArrays.shuffle(IntStream.range(0, truth.length).toArray(), new Random(seed))) {
            known[node] = drawn[truth[node]]++ < perClass.applyAsInt(truth[node], sizes[truth[node]])
                    ? truth[node]
                    : Propagation.NONE;
        }
        return known;
    }

    private static String spaced(int[] numbers) {
        return Arrays.stream(numbers).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    }
}
