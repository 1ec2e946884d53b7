package spectral.demo;

import static spectral.demo.Header.ABSENT;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What each column of an edge list means. The weight and the operation may be {@link Header#ABSENT}. */
record Columns(int width, int source, int target, int weight, int operation) {
    private static final Pattern WEIGHT = Pattern.compile("(edge)?weights?(float|double|int|long)?");
    private static final Pattern OPERATION = Pattern.compile("op");
    private static final Pattern NO_WEIGHT = Pattern.compile(
            "|(unix|date)?time(stamp)?|ts|unixts|epoch|date|year|(created|updated)(at)?|(edge)?id|index|key|type|label|op");
    private static final Pattern DIGIT = Pattern.compile("\\d");
    /** Seconds or milliseconds from 1985 to 2033. */
    private static final Pattern UNIX_TIME = Pattern.compile("([5-9]|1\\d)\\d{8}(\\d{3})?(\\.\\d+)?");

    static Columns of(Header header, List<Row> data) {
        int width =
                header.names().isEmpty() ? data.get(0).width() : header.names().size();
        int source = header.namesBothEnds() ? header.source() : 0;
        int target = header.namesBothEnds() ? header.target() : 1;
        int weight = header.column(WEIGHT);
        if (weight == source || weight == target) {
            throw new BadInputException("the header " + header.names()
                    + " does not name two nodes before the weight. Name the columns to use source, target and weight.");
        }
        if (weight == ABSENT) {
            // Without names only the third column can be the weight, as in SNAP's and KONECT's files.
            int[] candidates = IntStream.range(0, header.names().isEmpty() ? Math.min(width, 3) : width)
                    .filter(column -> column != source && column != target && !header.is(column, NO_WEIGHT))
                    .filter(column -> data.stream()
                            .anyMatch(row -> DIGIT.matcher(row.cell(column)).find()))
                    .toArray();
            weight = onlyCandidate(candidates, header, data);
        }
        return new Columns(width, source, target, weight, header.column(OPERATION));
    }

    private static int onlyCandidate(int[] candidates, Header header, List<Row> data) {
        if (candidates.length == 0) {
            return ABSENT;
        }
        if (candidates.length > 1) {
            String some =
                    IntStream.of(candidates).limit(2).mapToObj(header::describe).collect(Collectors.joining(" or "));
            throw new BadInputException(
                    "the weight could be " + some + ". Name the columns to use source, target and weight.");
        }
        int column = candidates[0];
        if (data.stream().allMatch(row -> UNIX_TIME.matcher(row.cell(column)).matches())) {
            throw BadInputException.atLine(
                    data.get(0).line(),
                    "'" + data.get(0).cell(column) + "' could be a time or a weight. In a header line, name the columns"
                            + " source, target and time, or source, target and weight.");
        }
        return column;
    }

    String describe(Header header) {
        return "Edges run from " + header.describe(source) + " to " + header.describe(target)
                + (weight == ABSENT ? ", each with weight 1." : ", weighted by " + header.describe(weight) + ".");
    }
}
