package spectral.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.demo.BadInputException;
import spectral.server.ServerException;

/** Prints every benchmark table as Markdown. Run it with {@code mvn -q -Pbench -Dspectral.data=DIR}. */
public final class Benchmark {
    private interface Table {
        Report measure(BenchOptions options) throws IOException;
    }

    private static final List<Table> TABLES = List.of(options -> Machine.report(), SparsifyAgainstProjection::measure);

    private Benchmark() {}

    public static void main(String[] args) throws IOException {
        try {
            BenchOptions options = BenchOptions.from(System.getProperties());
            for (Table table : TABLES) {
                System.out.println(table.measure(options));
            }
        } catch (BadInputException | ServerException | Neo4jException | UncheckedIOException e) {
            System.err.println(e.getMessage());
            System.exit(1);
        }
    }
}
