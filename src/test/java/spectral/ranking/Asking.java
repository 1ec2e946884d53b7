package spectral.ranking;

import java.util.List;
import java.util.stream.IntStream;
import spectral.graph.Job;

/** Single questions, as tests and benchmarks ask them. */
public final class Asking {
    private Asking() {}

    public static Ranking top(int k, double penalty) {
        return new Ranking(k, penalty, node -> true, node -> node, false);
    }

    public static SourceWeights sources(int[] nodes, double[] weights) {
        SourceWeights.Builder sources = new SourceWeights.Builder();
        IntStream.range(0, nodes.length).forEach(at -> sources.add(nodes[at], weights[at]));
        return sources.build(false);
    }

    static List<Score> answer(Job job, Measure measure, Ranking ranking, SourceWeights sources) {
        try (Job scratch = job.scope()) {
            return measure.scorers(scratch, ranking, false)
                    .get()
                    .answer(scratch, List.of(sources))
                    .get(0);
        }
    }
}
