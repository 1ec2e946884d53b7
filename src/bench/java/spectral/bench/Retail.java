package spectral.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Job;
import spectral.operator.Cooccurrence;
import spectral.operator.Memberships;
import spectral.operator.Similarity;

/** The purchases of online-retail. */
final class Retail {
    private Retail() {}

    /** From product to invoice, in time order, without returns and repeats. All products are numbered before the invoices. */
    static spectral.demo.EdgeList memberships(Path data) {
        List<List<String>> lines = SimilarityGraphs.rows(data.resolve("online-retail.csv.gz")).stream()
                .filter(line -> Long.parseLong(line.get(3)) > 0)
                .map(line -> List.of(line.get(2), "invoice " + line.get(1)))
                .distinct()
                .toList();
        Map<String, Integer> numbers = new LinkedHashMap<>();
        int[] products = lines.stream()
                .mapToInt(line -> numbers.computeIfAbsent(line.get(0), name -> numbers.size()))
                .toArray();
        int[] invoices = lines.stream()
                .mapToInt(line -> numbers.computeIfAbsent(line.get(1), name -> numbers.size()))
                .toArray();
        return new spectral.demo.EdgeList(
                List.copyOf(numbers.keySet()),
                products,
                invoices,
                lines.stream().mapToDouble(line -> 1).toArray());
    }

    /** The co-occurrence graph of the first memberships, on all the products. */
    static Cooccurrence products(Job job, spectral.demo.EdgeList memberships, int count) {
        EdgeList edges = new EdgeList(job.arena());
        IntStream.range(0, count)
                .forEach(edge ->
                        edges.add(memberships.sources()[edge], memberships.targets()[edge], 1));
        BitSet products = new BitSet();
        Arrays.stream(memberships.sources()).forEach(products::set);
        return Memberships.of(job, memberships.nodeCount(), List.of(edges), false, Aggregation.MAX)
                .project(job, products, Similarity.COUNT);
    }
}
