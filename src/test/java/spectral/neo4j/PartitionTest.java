package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static spectral.neo4j.TestDatabase.config;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Record;
import spectral.testing.DenseAlgebra;
import spectral.testing.Graphs;
import spectral.testing.NamedGraphs;
import spectral.testing.PublicGraphs;
import spectral.testing.TestGraph;

/** {@code partitionCount}. */
class PartitionTest {
    @ParameterizedTest
    @CsvSource({"true, 0.5", "false, 0.5", "true, 1e-20"})
    void aChainOfCliquesFallsIntoThemNumberedByTheirLowestIds(boolean normalized, double tie) {
        TestGraph chain = Graphs.cliqueChain(24, tie, 1, 1, 2, 1, 3);
        Analysed graph = new Analysed(chain.beside(Graphs.complete(2)));
        Object[] keys = {"partitionCount", 5, "normalized", normalized};
        List<Record> rows = graph.db.run(
                "CALL spectral.partition.stream($keys) YIELD node, nodeId, side RETURN node.i / 24 AS clique, collect(DISTINCT side) AS sides, min(nodeId) AS id ORDER BY clique = 5, id",
                "keys",
                config(keys));
        assertThat(rows)
                .extracting(row -> row.get("sides").asList())
                .containsExactly(List.of(0L), List.of(1L), List.of(2L), List.of(3L), List.of(4L), List.of());

        double[] cuts = new double[5];
        double[] volumes = new double[5];
        for (TestGraph.Edge edge : chain.edges()) {
            for (int end : new int[] {edge.source(), edge.target()}) {
                volumes[end / 24] += edge.weight();
                cuts[end / 24] += edge.source() / 24 == edge.target() / 24 ? 0 : edge.weight();
            }
        }
        double worst = IntStream.range(0, 5)
                .mapToDouble(part -> cuts[part] / volumes[part])
                .max()
                .orElseThrow();
        Record summary = graph.call("partition.stats", keys);
        assertThat(summary.get("cutWeight").asDouble())
                .isCloseTo(Arrays.stream(cuts).sum() / 2, withinPercentage(1e-7));
        assertThat(summary.get("conductance").asDouble()).isCloseTo(worst, withinPercentage(1e-7));
        assertThat(summary.get("lowerBound").asDouble())
                .isCloseTo(new DenseAlgebra(chain).eigenvalues(true)[3] / 2, within(1e-8))
                .isLessThanOrEqualTo(worst);
    }

    @Test
    @Tag("long")
    void aGiantComponentBesideHundredsOfSmallOnesIsStillCut() {
        Analysed graph = new Analysed(PublicGraphs.load("ca-hepph"));
        Record summary = graph.call("partition.stats");
        assertThat(summary.get("nodeCount").asLong()
                        - summary.get("nodesLeftOut").asLong())
                .isEqualTo(11_204);
        assertThat(summary.get("conductance").asDouble()).isStrictlyBetween(0.0, 0.05);
    }

    @Test
    void theAislesOfAShopAreFoundFromItsBaskets() {
        TestGraph memberships = new TestGraph(30 + 91);
        Random random = new Random(1);
        IntStream.range(0, 450).forEach(i -> memberships.add(i / 150 * 10 + random.nextInt(10), 30 + i / 5, 1));
        Analysed graph = new Analysed(memberships.add(0, 120, 1).add(10, 120, 1).add(20, 120, 1));
        graph.call("partition.write", "cooccurrence", "SOURCE", "partitionCount", 3, "writeProperty", "side");
        assertThat(graph.db.run("MATCH (n) WHERE n.i < 30 RETURN n.side, collect(DISTINCT n.i / 10)"))
                .hasSize(3)
                .allMatch(row -> row.get(1).size() == 1);
    }

    @Test
    void thereMayBeAsManyPartsAsNodesAndNoMore() {
        Analysed graph = new Analysed(NamedGraphs.cycle(6));
        assertThat(graph.numbers("partition", "side", "partitionCount", 6)).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5);
        assertThat(graph.error("partition.write", "partitionCount", 7, "writeProperty", "side"))
                .contains("`partitionCount` is 7", "only 6 nodes");
        assertThat(graph.error("partition.stats", "partitionCount", 129)).contains("`partitionCount`", "128");
        assertThat(graph.error("partition.stats", "partitionCount", 1)).contains("`partitionCount`", "at least 2");
        assertThat(graph.error("fiedler.stats", "partitionCount", 3)).contains("`partitionCount`");
    }
}
