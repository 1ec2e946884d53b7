package spectral.demo;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Replays a list of inserts and deletes. A delete removes the latest edge between its two nodes. */
final class EventStream {
    private EventStream() {}

    /** The inserts that still stand at the end. */
    static List<Row> survivors(List<Row> events, Columns columns) {
        Map<List<String>, Deque<Integer>> inserts = new HashMap<>();
        BitSet standing = new BitSet();
        for (int i = 0; i < events.size(); i++) {
            Row row = events.get(i);
            List<String> pair = Stream.of(row.cell(columns.source()), row.cell(columns.target()))
                    .sorted()
                    .toList();
            Deque<Integer> earlier = inserts.computeIfAbsent(pair, unused -> new ArrayDeque<>(1));
            String operation = row.cell(columns.operation());
            switch (operation.toLowerCase(Locale.ROOT)) {
                case "insert" -> {
                    earlier.push(i);
                    standing.set(i);
                }
                case "delete" -> {
                    if (earlier.isEmpty()) {
                        throw BadInputException.atLine(
                                row.line(), "it deletes the edge " + pair + ", which is not there.");
                    }
                    standing.clear(earlier.pop());
                }
                default ->
                    throw BadInputException.atLine(
                            row.line(), "the op '" + operation + "' is neither insert nor delete.");
            }
        }
        return standing.stream().mapToObj(events::get).toList();
    }
}
