package spectral.bench;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import spectral.graph.Aggregation;
import spectral.graph.Graph;
import spectral.operator.StoredOperator;
import spectral.ranking.Propagation;
import spectral.server.Project;

/** {@code spectral.propagate} against scikit-learn. */
final class Labels {
    private static final int DRAWS = 10;

    private Labels() {}

    static Report measure(BenchOptions options) throws IOException {
        Report report = new Report(
                "Labels",
                "Graph | Known a class | Right | Computing | `LabelSpreading`: right | Its time | Ratio | Right at its default of 30 iterations | That time | Ratio");
        for (Map.Entry<String, int[]> table : List.of(
                Map.entry("optdigits-features", new int[] {2}),
                Map.entry("optdigits-features", new int[] {100, 100, 3}),
                Map.entry("letter-features", new int[] {7}))) {
            Path file = options.data().resolve(table.getKey() + ".csv.gz");
            List<String> names = SimilarityGraphs.labels(file);
            List<String> classes = names.stream().distinct().sorted().toList();
            int[] truth = names.stream().mapToInt(classes::indexOf).toArray();
            try (Workbench bench = new Workbench(options)) {
                Graph graph = bench.build(SimilarityGraphs.nearestNeighbours(file, 10), Aggregation.MAX);
                Samples right = new Samples();
                Samples millis = new Samples();
                List<String> lines = new ArrayList<>(List.of(spaced(truth)));
                for (int draw = 1; draw <= DRAWS; draw++) {
                    int[] known = draw(truth, table.getValue(), draw);
                    int[] found = Propagation.of(bench.job(), new StoredOperator(graph), known, 0.95, true)
                            .labels();
                    right.add(IntStream.range(0, truth.length)
                            .filter(node -> known[node] == Propagation.NONE)
                            .mapToDouble(node -> found[node] == truth[node] ? 1 : 0)
                            .average()
                            .orElseThrow());
                    millis.add(
                            bench.millis(1, job -> Propagation.of(job, new StoredOperator(graph), known, 0.95, true)));
                    lines.add(spaced(known));
                }
                Path draws = Files.write(Project.target().resolve("labels.txt"), lines);
                double[] peer = PythonPeer.figures(
                        "label_spreading.py",
                        4,
                        "python3-sklearn",
                        EdgeFile.write(graph).toString(),
                        draws.toString());
                report.row(
                        table.getKey(),
                        "%s | %.3f | %,.0f ms | %.3f | %,.0f ms | %.2f | %.3f | %,.0f ms | %.2f",
                        spaced(table.getValue()),
                        right.mean(),
                        millis.median(),
                        peer[0],
                        peer[1],
                        millis.median() / peer[1],
                        peer[2],
                        peer[3],
                        millis.median() / peer[3]);
            }
        }
        return report;
    }

    /** The last count serves all further classes. */
    private static int[] draw(int[] truth, int[] perClass, long seed) {
        int[] known = new int[truth.length];
        int[] drawn = new int[truth.length];
        for (int node : IntArrays.shuffle(IntStream.range(0, truth.length).toArray(), new Random(seed))) {
            known[node] = drawn[truth[node]]++ < perClass[Math.min(truth[node], perClass.length - 1)]
                    ? truth[node]
                    : Propagation.NONE;
        }
        return known;
    }

    private static String spaced(int[] numbers) {
        return Arrays.stream(numbers).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    }
}
