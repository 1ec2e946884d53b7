package spectral.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;

/** Repeated runs of one query that yields one row, timed at the client. */
final class Timings {
    private record Run(double millis, Record row) {}

    private final List<Run> runs = new ArrayList<>();

    Record run(Session session, String query, Map<String, Object> parameters) {
        long start = System.nanoTime();
        Record row = session.run(query, parameters).single();
        runs.add(new Run((System.nanoTime() - start) / 1e6, row));
        return row;
    }

    double medianMillis() {
        return median(sorted(Run::millis));
    }

    double percentileMillis(double share) {
        return sorted(Run::millis)[(int) (share * runs.size())];
    }

    double median(String column) {
        return median(sorted(run -> run.row().get(column).asNumber().doubleValue()));
    }

    double max(String column) {
        return sorted(run -> run.row().get(column).asNumber().doubleValue())[runs.size() - 1];
    }

    /** The median time, then the least and the greatest. */
    String describe() {
        double[] millis = sorted(Run::millis);
        return String.format(
                Locale.ROOT, "%,.0f ms (%,.0f to %,.0f)", median(millis), millis[0], millis[millis.length - 1]);
    }

    private double[] sorted(ToDoubleFunction<Run> figure) {
        return runs.stream().mapToDouble(figure).sorted().toArray();
    }

    private static double median(double[] sorted) {
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
