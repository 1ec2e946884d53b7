package spectral.ranking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spectral.graph.InputException;
import spectral.operator.Heaviest;

/**
 * How a question's rows are chosen from its scores.
 *
 * @param penalty each score is divided by its node's degree to this power
 * @param wanted which nodes may have a row. It is asked only of those whose score is high enough
 * @param ids settle ties, for the lower
 * @param takesAnyScore whether a node that the sources reach may have a row even if its score is not positive
 */
public record Ranking(int topK, double penalty, IntPredicate wanted, IntToLongFunction ids, boolean takesAnyScore) {
    // Scores this close count as equal.
    private static final double TIE = 1e-12;

    /** Quick and exact for the usual exponents. */
    static double power(double degree, double exponent) {
        return exponent == 0 ? 1 : exponent == 1 ? degree : Math.pow(degree, exponent);
    }

    /** The highest positive scores of the nodes that are not left out, best first and as yet with no error. */
    List<Score> best(SourceWeights sources, int[] nodes, IntToDoubleFunction scores) {
        Heaviest selection = new Heaviest(Math.min(topK, nodes.length), TIE, ids);
        for (int node : nodes) {
            double score = scores.applyAsDouble(node);
            if (score > 0 && selection.wouldKeep(node, score) && !sources.leavesOut(node) && wanted.test(node)) {
                selection.offer(node, score);
            }
        }
        List<Score> rows = new ArrayList<>();
        selection.drain((node, score) -> rows.add(new Score(node, score, 0)));
        Collections.reverse(rows);
        return rows;
    }

    /** Fills the rows that {@link #best} has left with nodes whose scores are not positive. */
    List<Score> filledUp(
            List<Score> best, SourceWeights sources, int[] nodes, IntToDoubleFunction scores, IntPredicate reached) {
        if (best.size() == topK) {
            return best;
        }
        Stream<Score> rest = IntStream.of(nodes)
                .filter(node -> scores.applyAsDouble(node) <= 0
                        && !sources.leavesOut(node)
                        && wanted.test(node)
                        && reached.test(node))
                .mapToObj(node -> new Score(node, scores.applyAsDouble(node) + 0.0, 0))
                .sorted(Comparator.comparingDouble(Score::score)
                        .reversed()
                        .thenComparingLong(row -> ids.applyAsLong(row.node())));
        return Stream.concat(best.stream(), rest).limit(topK).toList();
    }

    /**
     * From rows in a unit to true ones with their errors. Rows that tie get one score. A score that underflows gets no
     * row, unless all would.
     */
    static List<Score> finished(List<Score> rows, ToDoubleFunction<Score> errors, double unitExponent) {
        int whole = (int) Math.floor(unitExponent);
        double rest = Math.pow(2, unitExponent - whole);
        double highest = rows.isEmpty() || rows.get(0).score() <= 0
                ? 1
                : Math.scalb(rest * rows.get(0).score(), whole);
        if (!(highest > 0 && Double.isFinite(highest))) {
            throw new InputException(
                    "The scores lie beyond the range of floating point. Bring the weights of the sources, or those of the graph, nearer to 1.");
        }
        List<Score> finished = new ArrayList<>();
        double score = Double.POSITIVE_INFINITY;
        for (Score row : rows) {
            score = Math.min(score, row.score());
            // An exponent that is not whole was itself rounded.
            double error = errors.applyAsDouble(row) + (row.score() - score) + (rest == 1 ? 0 : TIE * Math.abs(score));
            if (score <= 0 || Math.scalb(rest * score, whole) > 0) {
                finished.add(new Score(
                        row.node(),
                        Math.scalb(rest * score, whole),
                        Math.scalb(rest * error, whole) + Double.MIN_VALUE));
            }
        }
        return finished;
    }
}
