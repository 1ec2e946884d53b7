package spectral.ranking;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.graph.SparseSums;
import spectral.linalg.Kernels;
import spectral.operator.Neighbourhoods;
import spectral.operator.WithNeighbourhoods;

/** Scores a node by the sum of its edges to the sources, each times its source's weight. It reads only the sources' neighbourhoods. */
public record DirectTies(WithNeighbourhoods graph) implements Measure {
    // Far above what a sum of ties loses, as a share of itself.
    private static final double ROUNDING = 1e-12;

    @Override
    public Supplier<Scorer> scorers(Job job, Ranking ranking, boolean many) {
        Supplier<Neighbourhoods> neighbourhoods = graph.neighbourhoods(job);
        IntToDoubleFunction degrees = ranking.penalty() == 0 ? node -> 1 : graph.degreeByNode();
        return () -> {
            // Arrays over all nodes would cost one question on a large graph more than its sums do.
            Adder adder =
                    new Adder(neighbourhoods.get(), ranking, degrees, many ? new SparseSums(graph.nodeCount()) : null);
            return (part, questions) -> questions.stream()
                    .map(sources -> adder.answer(part, sources))
                    .toList();
        };
    }

    @Override
    public long heapBytesPerQuestion() {
        return 2L * Double.BYTES * graph.nodeCount() / Kernels.WIDTH;
    }

    private final class Adder {
        private final Neighbourhoods neighbourhoods;
        private final Ranking ranking;
        private final IntToDoubleFunction degrees;
        private final @Nullable SparseSums sums;

        Adder(Neighbourhoods neighbourhoods, Ranking ranking, IntToDoubleFunction degrees, @Nullable SparseSums sums) {
            this.neighbourhoods = neighbourhoods;
            this.ranking = ranking;
            this.degrees = degrees;
            this.sums = sums;
        }

        List<Score> answer(Job job, SourceWeights sources) {
            if (sums == null) {
                Int2DoubleOpenHashMap ties = new Int2DoubleOpenHashMap();
                forEachTie(job, sources, ties::addTo);
                return rows(sources, ties.keySet().toIntArray(), ties);
            }
            sums.clear();
            forEachTie(job, sources, sums::add);
            return rows(sources, sums.keys(), sums::sum);
        }

        private void forEachTie(Job job, SourceWeights sources, Neighbourhoods.Visitor ties) {
            sources.forEach((source, weight) -> {
                job.progress().stopIfCancelled();
                neighbourhoods.forEachNeighbour(source, (other, tie) -> ties.visit(other, weight * tie));
            });
        }

        private List<Score> rows(SourceWeights sources, int[] nodes, IntToDoubleFunction ties) {
            double penalty = ranking.penalty();
            boolean exact = sources.nodes().length == 1 && penalty == 0;
            double error = (exact ? graph.weightTolerance() : ROUNDING) + Math.ulp(1.0);
            List<Score> rows = ranking.best(
                    sources,
                    nodes,
                    node -> ties.applyAsDouble(node) / Ranking.power(degrees.applyAsDouble(node), penalty));
            return Ranking.finished(
                    rows, row -> error * row.score(), sources.unitExponent() + (1 - penalty) * graph.unitExponent());
        }
    }
}
