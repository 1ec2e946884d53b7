package spectral.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import spectral.demo.EdgeList;
import spectral.linalg.Vectors;

/**
 * Dense graphs with Gaussian weights, made from files of integer features. Node {@code i} is row {@code i}, and each
 * pair appears once.
 */
public final class SimilarityGraphs {
    /** Features follow an id and a label. */
    private static final int FIRST_FEATURE = 2;

    private SimilarityGraphs() {}

    /** Every pair of {@code optdigits-features.csv.gz}, with weight exp(-5 d² / median d²). */
    public static EdgeList digits(Path dataFolder) {
        int[][] points = features(dataFolder.resolve("optdigits-features.csv.gz"));
        return nearestNeighbours(points, points.length - 1, 5);
    }

    /** Every pair of digits, weighed by the correlation of their features, which are first centred by column. */
    public static EdgeList correlations(Path data) {
        double[][] points = rows(data.resolve("optdigits-features.csv.gz")).stream()
                .map(row ->
                        row.stream().skip(2).mapToDouble(Double::parseDouble).toArray())
                .toArray(double[][]::new);
        double[] means = new double[points[0].length];
        Stream.of(points).forEach(point -> Vectors.addScaled(means, 1.0 / points.length, point));
        for (double[] point : points) {
            Vectors.addScaled(point, -1, means);
            double own = Arrays.stream(point).average().orElseThrow();
            Arrays.setAll(point, i -> point[i] - own);
            Vectors.divide(point, Math.sqrt(Vectors.dot(point, point)));
        }
        int count = points.length * (points.length - 1) / 2;
        EdgeList graph = EdgeList.numbered(points.length, new int[count], new int[count], new double[count]);
        for (int a = 0, edge = 0; a < points.length; a++) {
            for (int b = a + 1; b < points.length; b++) {
                graph.sources()[edge] = a;
                graph.targets()[edge] = b;
                graph.weights()[edge++] = Vectors.dot(points[a], points[b]);
            }
        }
        return graph;
    }

    /** Each row of {@code letter-features.csv.gz} joined to its 700 nearest, with weight exp(-d² / median d²). */
    public static EdgeList letters(Path dataFolder) {
        return nearestNeighbours(features(dataFolder.resolve("letter-features.csv.gz")), 700, 1);
    }

    /** Joins each point to its {@code k} nearest, ties going to the earlier row. */
    /** Each row of a feature file joined to its k nearest. */
    static EdgeList nearestNeighbours(Path features, int k) {
        return nearestNeighbours(features(features), k, 1);
    }

    static List<String> labels(Path features) {
        return rows(features).stream().map(row -> row.get(1)).toList();
    }

    static EdgeList nearestNeighbours(int[][] points, int k, double sharpness) {
        int[][] nearest = IntStream.range(0, points.length)
                .parallel()
                .mapToObj(u -> nearest(points, u, k))
                .toArray(int[][]::new);
        int[] sources = new int[Math.multiplyExact(points.length, k)];
        int[] targets = new int[sources.length];
        int count = 0;
        for (int u = 0; u < points.length; u++) {
            for (int v : nearest[u]) {
                if (u < v || Arrays.binarySearch(nearest[v], u) < 0) {
                    sources[count] = u;
                    targets[count++] = v;
                }
            }
        }
        int[] squares = IntStream.range(0, count)
                .map(e -> squaredDistance(points[sources[e]], points[targets[e]]))
                .toArray();
        double median = (ranked(squares, (count - 1) / 2) + ranked(squares, count / 2)) / 2.0;
        double[] weights = IntStream.of(squares)
                .mapToDouble(square -> Math.exp(-sharpness * square / median))
                .toArray();
        return EdgeList.numbered(points.length, Arrays.copyOf(sources, count), Arrays.copyOf(targets, count), weights);
    }

    /** The {@code k} rows nearest to {@code u}, in row order. */
    private static int[] nearest(int[][] points, int u, int k) {
        int[] squares = new int[points.length];
        Arrays.setAll(squares, v -> squaredDistance(points[u], points[v]));
        // Rank 0 is u itself.
        int radius = ranked(squares, k);
        int ties = k;
        for (int v = 0; v < points.length; v++) {
            ties -= v != u && squares[v] < radius ? 1 : 0;
        }
        int[] nearest = new int[k];
        for (int v = 0, count = 0; count < k; v++) {
            if (v != u && (squares[v] < radius || (squares[v] == radius && ties-- > 0))) {
                nearest[count++] = v;
            }
        }
        return nearest;
    }

    /** The value at {@code rank} in sorted order. Squared distances are small integers, so counting beats sorting. */
    private static int ranked(int[] values, int rank) {
        int[] counts = new int[IntStream.of(values).max().orElseThrow() + 1];
        for (int value : values) {
            counts[value]++;
        }
        int value = 0;
        for (int seen = counts[0]; seen <= rank; seen += counts[value]) {
            value++;
        }
        return value;
    }

    private static int squaredDistance(int[] a, int[] b) {
        int sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }
        return sum;
    }

    private static int[][] features(Path file) {
        return rows(file).stream()
                .map(row -> row.stream()
                        .skip(FIRST_FEATURE)
                        .mapToInt(Integer::parseInt)
                        .toArray())
                .toArray(int[][]::new);
    }

    /** Of a gzipped CSV file, without its header. */
    public static List<List<String>> rows(Path file) {
        try (InputStream in = Files.newInputStream(file);
                CSVParser parser = CSVFormat.DEFAULT.parse(new InputStreamReader(new GZIPInputStream(in), UTF_8))) {
            return parser.stream().skip(1).map(CSVRecord::toList).toList();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + file, e);
        }
    }
}
