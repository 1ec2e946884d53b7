package spectral.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import spectral.community.Communities;

/** Modularity and connectedness by their definitions. A self-loop counts twice in its node's degree. */
public final class CommunityJudge {
    private CommunityJudge() {}

    public static double modularity(TestGraph graph, long[] ids, double gamma) {
        double total =
                graph.edges().stream().mapToDouble(TestGraph.Edge::weight).sum();
        Map<Long, Double> volumes = new HashMap<>();
        double inside = 0;
        for (TestGraph.Edge edge : graph.edges()) {
            volumes.merge(ids[edge.source()], edge.weight() / total / 2, Double::sum);
            volumes.merge(ids[edge.target()], edge.weight() / total / 2, Double::sum);
            inside += ids[edge.source()] == ids[edge.target()] ? edge.weight() / total : 0;
        }
        return inside
                - gamma
                        * volumes.values().stream()
                                .mapToDouble(share -> share * share)
                                .sum();
    }

    public static void assertConnected(TestGraph graph, long[] ids) {
        int[] lowest = IntStream.range(0, ids.length).toArray();
        for (boolean changed = true; changed; ) {
            changed = false;
            for (TestGraph.Edge edge : graph.edges()) {
                if (ids[edge.source()] == ids[edge.target()] && lowest[edge.source()] != lowest[edge.target()]) {
                    lowest[edge.source()] = Math.min(lowest[edge.source()], lowest[edge.target()]);
                    lowest[edge.target()] = lowest[edge.source()];
                    changed = true;
                }
            }
        }
        assertThat(Arrays.stream(lowest).distinct().count())
                .as("connected pieces")
                .isEqualTo(Arrays.stream(ids).distinct().count());
    }

    public static long[] finestIds(Communities found) {
        return IntStream.range(0, found.finest().length)
                .mapToLong(node -> found.idsOf(node)[0])
                .toArray();
    }
}
