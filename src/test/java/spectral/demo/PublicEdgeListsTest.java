package spectral.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledIfSystemProperty(named = "spectral.data", matches = ".+")
class PublicEdgeListsTest {
    @ParameterizedTest
    @CsvSource({
        "ego-facebook, 4039, 88234, false",
        "email-eu-core, 1005, 25571, false",
        "ca-hepph, 12008, 237010, false",
        "world-trade, 166, 17088, true",
        "marvel, 6421, 171644, true",
        "air-routes, 3476, 50637, true",
        "collegemsg, 1899, 59835, false",
        "us-power-grid, 4941, 6594, false",
        "mesh-4elt, 15606, 45878, false",
        "mesh-wing, 62032, 121544, false",
        "karate, 34, 78, false",
        "lesmis, 77, 254, true"
    })
    void readsThePublishedCounts(String name, int nodes, int rows, boolean weighted) {
        EdgeList graph = read(name);

        assertThat(graph.nodeCount()).isEqualTo(nodes);
        assertThat(graph.edgeCount()).isEqualTo(rows);
        assertThat(Arrays.stream(graph.weights()).anyMatch(weight -> weight != 1))
                .isEqualTo(weighted);
    }

    @Test
    void replaysInsertsAndDeletes() {
        assertThat(read("as733-events").weights()).hasSize(8140 - 1107).containsOnly(1);
    }

    @Test
    void refusesNegativeWeights() {
        assertThatThrownBy(() -> read("bitcoin-alpha")).hasMessageContaining("line 886: the weight '-1' is negative");
    }

    private static EdgeList read(String name) {
        return EdgeListReader.read(Path.of(System.getProperty("spectral.data"), name + ".csv.gz"));
    }
}
