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
            new Table("shapes", SparsifyAgainstProjection::measure),
            new Table("million", MillionNodes::measure),
            new Table("resistances", AgainstNetworKit::edgeResistances),
            new Table("closeness", AgainstNetworKit::closeness),
            new Table("cooccurrence", Baskets::measure),
            new Table("communities", CommunityQuality::measure),
            new Table("ties", Strongest::measure),
            new Table("leiden", AgainstLeiden::modularity),
            new Table("leiden-time", AgainstLeiden::time),
            new Table("leiden-alone", Nesting::flat),
            new Table("nested", Nesting::nested),
            new Table("related", Diffusing::related),
            new Table("recall", Recall::measure),
            new Table("recommend", Recommending::measure),
            new Table("labels", Diffusing::labels),
            new Table("signed", Signed::measure),
            new Table("writing", Writing::againstGds),
            new Table("starting", Writing::starting),
            new Table("vector", VectorApi::measure),
            new Table("scaling", Scaling::measure),
            new Table("size", Sizes::measure),
            new Table("epsilon", Usefulness::measure),
            new Table("pays", Usefulness::againstNeighbours),
            new Table("churn", Churning::measure),
            new Table("follow", FollowingAtSize::measure),
            new Table("maintain", Maintaining::measure),
            new Table("shop", LiveShop::retail),
            new Table("live-writes", Holding::writes),
            new Table("live-memory", Holding::memory),
            new Table("live-baskets", LiveShop::baskets),
            new Table("snapshots", Snapshots::inMemory),
            new Table("alone", Snapshots::served),
            new Table("solve", Solving::measure),
            new Table("eigenvectors", Eigenvectors::embedding),
            new Table("partition", Eigenvectors::partition),
            new Table("blocks", Eigenvectors::blocks),
            new Table("methods", Methods::measure),
            new Table("streaming", StreamingInBudget::measure),
            new Table("bundle", BundleUpdates::measure),
            new Table("spanner", Spanners::measure),
            new Table("deadlocks", Deadlocks::measure),
            new Table("load", Load::measure),
            new Table("huge", Load::hugeCommit));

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
