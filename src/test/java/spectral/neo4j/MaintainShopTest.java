package spectral.neo4j;

import static spectral.testing.Queries.map;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import spectral.bench.SimilarityGraphs;
import spectral.testing.PublicGraphs;

/** A real shop's year, an invoice a commit, without its returns and with a sliding window. */
class MaintainShopTest {

    @Tag("long")
    @Test
    void theFirstWeeksAreFollowed() {
        replay("COSINE", 1500, Duration.ofDays(7), 3);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"COUNT", "COSINE", "NEWMAN"})
    void theWholeYearIsFollowed(String similarity) {
        replay(similarity, Integer.MAX_VALUE, Duration.ofDays(90), 10);
    }

    private static void replay(String similarity, int mostInvoices, Duration kept, int checks) {
        List<List<List<String>>> invoices =
                List.copyOf(SimilarityGraphs.rows(PublicGraphs.folder().resolve("online-retail.csv.gz")).stream()
                        .collect(Collectors.groupingBy(line -> line.get(1), LinkedHashMap::new, Collectors.toList()))
                        .values());
        int count = Math.min(mostInvoices, invoices.size());
        try (TestDatabase db = new TestDatabase(2L << 30)) {
            Maintained shop = Maintained.start(
                    db,
                    "cooccurrence",
                    "TARGET",
                    "similarity",
                    similarity,
                    "aggregation",
                    "MAX",
                    "relationshipWeightProperty",
                    null,
                    "relationshipFilter",
                    map("quantity", map("min", 1)));
            Map<String, String> products = new HashMap<>();
            Deque<Map.Entry<Long, String>> window = new ArrayDeque<>();
            for (int at = 1; at <= count; at++) {
                try (Transaction transaction = db.embedded().beginTx()) {
                    long time = LocalDateTime.parse(invoices.get(at - 1).get(0).get(0))
                            .toEpochSecond(ZoneOffset.UTC);
                    Node invoice = transaction.createNode();
                    for (List<String> line : invoices.get(at - 1)) {
                        Node product = transaction.getNodeByElementId(products.computeIfAbsent(
                                line.get(2), code -> transaction.createNode().getElementId()));
                        invoice.createRelationshipTo(product, Database.G)
                                .setProperty("quantity", Long.parseLong(line.get(3)));
                    }
                    window.add(Map.entry(time, invoice.getElementId()));
                    while (window.element().getKey() < time - kept.toSeconds()) {
                        Node old =
                                transaction.getNodeByElementId(window.remove().getValue());
                        old.getRelationships().forEach(Relationship::delete);
                        old.delete();
                    }
                    transaction.commit();
                }
                if (at % (count / checks) == 0) {
                    shop.assertExactAndWithin(0.55);
                }
            }
        }
    }
}
