package spectral.ranking;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import spectral.api.Internal;
import spectral.graph.Job;
import spectral.linalg.Kernels;
import spectral.operator.Local;
import spectral.operator.Neighbourhoods;

/** Scores a node by the sum of its edges to the sources, each times its source's weight. It reads only the sources' neighbourhoods. */
@Internal
public record DirectTies(Local graph) implements Measure {
    // Far above what a sum of ties loses, as a share of itself.
    private static final double ROUNDING = 1e-12;

    @Override
    public Supplier<Scorer> scorers(Job job, Ranking ranking, boolean many) {
        Supplier<Neighbourhoods> neighbourhoods = graph.neighbourhoods(job);
        IntToDoubleFunction degrees = ranking.penalty() == 0 ? node -> 1 : graph.degreeByNode();
        return () -> {
            Neighbourhoods own = neighbourhoods.get();
            return (part, questions) -> questions.stream()
                    .map(sources -> {
                        Int2DoubleOpenHashMap ties = new Int2DoubleOpenHashMap();
                        sources.byNode().forEach((source, weight) -> {
                            part.progress().stopIfCancelled();
                            double factor = weight;
                            own.forEachNeighbour(source, (other, tie) -> ties.addTo(other, factor * tie));
                        });
                        return rows(ranking, sources, ties, degrees);
                    })
                    .toList();
        };
    }

    @Override
    public long heapBytesPerQuestion() {
        return 2L * Double.BYTES * graph.nodeCount() / Kernels.WIDTH;
    }

    private List<Score> rows(
            Ranking ranking, SourceWeights sources, Int2DoubleOpenHashMap ties, IntToDoubleFunction degrees) {
        boolean exact = sources.byNode().size() == 1 && ranking.penalty() == 0;
        double error = (exact ? graph.weightTolerance() : ROUNDING) + Math.ulp(1.0);
        List<Score> rows = ranking.best(
                sources,
                ties.keySet().toIntArray(),
                node -> ties.get(node) / Ranking.power(degrees.applyAsDouble(node), ranking.penalty()));
        return Ranking.finished(
                rows,
                row -> error * row.score(),
                sources.unitExponent() + (1 - ranking.penalty()) * graph.unitExponent());
    }
}
