package spectral.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.demo.BadInputException;
import spectral.server.ServerException;

/**
 * Prints benchmark tables as Markdown. Run it with {@code mvn -q -Pbench -Dspectral.data=DIR}, and add
 * {@code -Dtables=shapes,maintain} to choose among them.
 */
public final class Benchmark {
    private interface Measurement {
        Report measure(BenchOptions options) throws IOException;
    }

    private record Table(String name, Measurement measurement) {}

    private static final List<Table> TABLES = List.of(
            new Table("shapes", Sparsifying::shapes),
            new Table("million", Sparsifying::million),
            new Table("cooccurrence", Sparsifying::cooccurrence),
            new Table("vector", VectorApi::measure),
            new Table("size", Sizes::measure),
            new Table("methods", Methods::measure),
            new Table("epsilon", Usefulness::measure),
            new Table("pays", Usefulness::againstNeighbours),
            new Table("backbones", Backbones::measure),
            new Table("communities", CommunityQuality::measure),
            new Table("recall", Recall::measure),
            new Table("recommend", LiveAlone::recommend),
            new Table("leiden", AgainstLeiden::modularity),
            new Table("leiden-time", AgainstLeiden::time),
            new Table("nested", Nesting::nested),
            new Table("graphrag", GraphRag::measure),
            new Table("labels", Labels::measure),
            new Table("alone", LiveAlone::measure),
            new Table("shop", LiveShop::measure),
            new Table("follow", FollowingAtSize::measure),
            new Table("maintain", Maintaining::measure),
            new Table("load", Load::measure),
            new Table("deadlocks", Deadlocks::measure),
            new Table("solve", Solving::measure));

    private Benchmark() {}

    public static void main(String[] args) throws IOException {
        try {
            BenchOptions options = BenchOptions.from(System.getProperties());
            List<Table> tables = chosen(System.getProperty("tables"));
            System.out.println(Machine.report());
            for (Table table : tables) {
                System.out.println(table.measurement().measure(options));
            }
        } catch (BadInputException | ServerException | Neo4jException | UncheckedIOException e) {
            System.err.println(e.getMessage());
            System.exit(1);
        }
    }

    private static List<Table> chosen(@Nullable String names) {
        return names == null
                ? TABLES
                : Stream.of(names.split(",", -1))
                        .map(name -> named(name.strip()))
                        .toList();
    }

    private static Table named(String name) {
        return TABLES.stream()
                .filter(table -> table.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("-Dtables takes names from "
                        + TABLES.stream().map(Table::name).toList() + ", joined by commas, not '" + name + "'."));
    }
}
