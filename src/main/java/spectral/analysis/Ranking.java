package spectral.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.ToDoubleFunction;
import spectral.api.Internal;
import spectral.graph.InputException;
import spectral.operator.Heaviest;

/**
 * How a question's rows are chosen from its scores.
 *
 * @param wanted which nodes may have a row. It is asked only of those whose score is high enough
 * @param ids settle ties, for the lower
 */
@Internal
public record Ranking(int topK, IntPredicate wanted, IntToLongFunction ids) {
    // Scores this close count as equal.
    private static final double TIE = 1e-12;

    public static Ranking top(int k) {
        return new Ranking(k, node -> true, node -> node);
    }

    /** The highest positive scores of the nodes that are no sources, best first and as yet with no error. */
    List<Related.Score> best(SourceWeights sources, int[] nodes, IntToDoubleFunction scores) {
        Heaviest selection = new Heaviest(Math.min(topK, nodes.length), TIE, ids);
        for (int node : nodes) {
            double score = scores.applyAsDouble(node);
            if (score > 0 && selection.wouldKeep(node, score) && !sources.contains(node) && wanted.test(node)) {
                selection.offer(node, score);
            }
        }
        List<Related.Score> rows = new ArrayList<>();
        selection.drain((node, score) -> rows.add(new Related.Score(node, score, 0)));
        Collections.reverse(rows);
        return rows;
    }

    /** From rows in a unit to true ones with their errors. Rows that tie get one score. A score that underflows gets no row, unless all would. */
    static List<Related.Score> finished(
            List<Related.Score> rows, ToDoubleFunction<Related.Score> errors, int exponent) {
        double highest = rows.isEmpty() ? 1 : Math.scalb(rows.get(0).score(), exponent);
        if (!(highest > 0 && Double.isFinite(highest))) {
            throw new InputException(
                    "The scores lie beyond the range of floating point. Bring the weights of the sources, or those of the graph, nearer to 1.");
        }
        List<Related.Score> finished = new ArrayList<>();
        double score = Double.POSITIVE_INFINITY;
        for (Related.Score row : rows) {
            score = Math.min(score, row.score());
            if (Math.scalb(score, exponent) > 0) {
                finished.add(new Related.Score(
                        row.node(),
                        Math.scalb(score, exponent),
                        Math.scalb(errors.applyAsDouble(row) + (row.score() - score), exponent) + Double.MIN_VALUE));
            }
        }
        return finished;
    }
}
