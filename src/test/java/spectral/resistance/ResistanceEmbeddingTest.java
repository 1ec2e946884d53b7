package spectral.resistance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import spectral.graph.Graph;
import spectral.graph.SpanningForest;
import spectral.linalg.Grounding;
import spectral.linalg.Laplacian;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

class ResistanceEmbeddingTest {
    @Test
    void leveragesSumToNodesLessComponents() {
        double sum = Jobs.call(job -> {
            Graph graph =
                    Graphs.random(300, 0.1, 3, 1).beside(Graphs.grid(20, 20)).build(job);
            Grounding grounding = Grounding.of(graph, SpanningForest.of(job, graph));
            ResistanceEmbedding embedding = ResistanceEmbedding.of(job, new Laplacian(graph), grounding, 4, 1e-6, 1);
            double[] total = {0};
            graph.forEachEdge(
                    job, (source, target, weight) -> total[0] += weight * embedding.squaredDistance(source, target));
            return total[0];
        });
        // Four standard deviations of a chi-squared variable with 32 × 698 degrees of freedom.
        assertThat(sum).isCloseTo(698, withinPercentage(400 * Math.sqrt(2.0 / (32 * 698))));
    }

    @Test
    void scoresFindBridgesAndDoNotMistakeAWideLightCutForThem() {
        TestGraph chain = Graphs.cliqueChain(150, 1e-6, 1, 1, 15_000);
        Jobs.call(job -> {
            Graph graph = chain.build(job);
            SamplingScores scores = SamplingScores.of(job, graph, SpanningForest.of(job, graph), 1);
            double[] perCut = new double[2];
            graph.forEachEdge(job, (source, target, weight) -> {
                double score = weight * scores.resistance(source, target);
                if (source / 150 == target / 150) {
                    assertThat(score).isBetween(0.95 * 2 / 150, 1.6 * 2 / 150);
                } else {
                    perCut[source / 150] += score;
                }
            });
            // A cut has a total leverage of 1, and counts four times.
            assertThat(perCut[0]).isBetween(1.0, 12.0);
            return assertThat(perCut[1]).isBetween(1.0, 12.0);
        });
    }
}
