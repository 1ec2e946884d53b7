package spectral.ranking;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.BlockOperator;

/**
 * Runs a {@link Diffusion} for a block of questions, each until its rows are known: until no score is off by more than
 * the tolerance times the last row's, or until rounding allows no less. After more than a few steps, the errors rest on
 * a residual that was computed afresh. It serves one thread.
 */
final class RankedDiffusion implements Measure.Scorer {
    /** A diffusion's vectors and an operator's two. */
    static final long HEAP_BYTES_PER_NODE = (Diffusion.VECTORS_PER_COLUMN + 2L) * Double.BYTES;
    /** Far above what the sums of a pass lose, as a share of the largest term. */
    static final double ROUNDING = 1e-13;

    // Each step lets the solver's residual drift by one rounding. So many stay well within the margin for that.
    private static final int STEPS_WITHIN_MARGIN = 16;

    private final Model model;
    private final BlockOperator graph;
    private final Ranking ranking;
    private final double tolerance;
    private @Nullable Diffusion kept;
    private @Nullable Components components;

    /** What a measure solves, and how it reads scores from the solution. Any thread may use it. */
    interface Model {
        Diffusion diffusion(Job job, BlockOperator graph, int columns);

        /** The nodes that can have a score. */
        int[] candidates();

        /** It takes a pass. */
        Components components(Job job);

        /** What the sources' weights are multiplied by, to give the demands. */
        double demandPerWeight(SourceWeights sources);

        Estimate estimate(Diffusion diffusion, int column, SourceWeights sources);

        /** The scores are in units of 2 to this power. */
        double unitExponent(SourceWeights sources);
    }

    /**
     * The scores of one question, as far as the diffusion has come.
     *
     * @param atRounding whether further steps would gain nothing
     * @param mayYetScore whether a node that has no positive score might get one
     */
    record Estimate(
            IntToDoubleFunction scores,
            IntToDoubleFunction errors,
            double largestError,
            boolean atRounding,
            IntPredicate mayYetScore) {}

    RankedDiffusion(Model model, BlockOperator graph, Ranking ranking, double tolerance) {
        this.model = model;
        this.graph = graph;
        this.ranking = ranking;
        this.tolerance = tolerance;
    }

    @Override
    public List<List<Score>> answer(Job job, List<SourceWeights> sources) {
        Diffusion diffusion = kept != null && kept.solution().width() == Block.widthFor(sources.size())
                ? kept
                : model.diffusion(job, graph, sources.size());
        kept = diffusion;
        List<Question> questions = IntStream.range(0, sources.size())
                .mapToObj(column -> new Question(job, diffusion, column, sources.get(column)))
                .toList();
        Diffusion.Demands demands = block -> questions.forEach(question -> question.addDemands(block));
        diffusion.solution().clear();
        diffusion.restart(demands, node -> true);
        for (int step = 1; ; step++) {
            job.progress().report("solving", step / (step + 10.0));
            diffusion.step();
            boolean last = step >= 2 * diffusion.stepsToRounding();
            if (last || questions.stream().allMatch(Question::seemsKnown)) {
                boolean afresh = step > STEPS_WITHIN_MARGIN;
                if (afresh) {
                    diffusion.restart(demands, node -> true);
                }
                questions.forEach(question -> question.conclude(last));
                if (questions.stream().allMatch(question -> question.rows != null)) {
                    return questions.stream().map(question -> question.rows).toList();
                }
            }
        }
    }

    private final class Question {
        private final Job job;
        private final Diffusion diffusion;
        private final int column;
        private final SourceWeights sources;
        // No last row's true score is above this, so there is no use in ranking while the errors are large beside it.
        private double ceiling = Double.POSITIVE_INFINITY;
        private boolean seemsKnown;
        private boolean metRounding;
        private List<Score> best = List.of();
        private @Nullable List<Score> rows;
        private @Nullable IntSet sourceComponents;

        Question(Job job, Diffusion diffusion, int column, SourceWeights sources) {
            this.job = job;
            this.diffusion = diffusion;
            this.column = column;
            this.sources = sources;
        }

        void addDemands(Block block) {
            double factor = model.demandPerWeight(sources);
            sources.forEach((source, weight) -> block.set(source, column, block.get(source, column) + factor * weight));
        }

        /** By the residual that the solver carries along, which may have drifted. */
        boolean seemsKnown() {
            if (!seemsKnown) {
                Estimate estimate = model.estimate(diffusion, column, sources);
                metRounding = estimate.atRounding;
                seemsKnown = metRounding || (estimate.largestError <= tolerance * ceiling && rank(estimate));
            }
            return seemsKnown;
        }

        void conclude(boolean regardless) {
            if (rows == null) {
                Estimate estimate = model.estimate(diffusion, column, sources);
                seemsKnown = rank(estimate) || metRounding || regardless;
                rows = seemsKnown
                        ? Ranking.finished(
                                best, row -> estimate.errors.applyAsDouble(row.node()), model.unitExponent(sources))
                        : null;
            }
        }

        private boolean isReached(int node) {
            // The iteration spreads along edges alone.
            if (diffusion.solution().get(node, column) != 0) {
                return true;
            }
            Components all = components == null ? model.components(job) : components;
            components = all;
            if (sourceComponents == null) {
                sourceComponents =
                        IntOpenHashSet.toSet(IntStream.of(sources.nodes()).map(all::find));
            }
            return sourceComponents.contains(all.find(node));
        }

        /** Returns whether the rows are precise enough. */
        private boolean rank(Estimate estimate) {
            best = ranking.best(sources, model.candidates(), estimate.scores);
            if (ranking.takesAnyScore()) {
                best = ranking.filledUp(best, sources, model.candidates(), estimate.scores, this::isReached);
                return best.isEmpty()
                        || estimate.largestError
                                <= tolerance
                                        * Math.abs(best.get(best.size() - 1).score());
            }
            double last = best.isEmpty()
                    ? Double.POSITIVE_INFINITY
                    : best.get(best.size() - 1).score();
            if (best.size() == ranking.topK()) {
                ceiling = Math.min(ceiling, last + 2 * estimate.largestError);
            } else if (Arrays.stream(model.candidates())
                    .anyMatch(node -> estimate.mayYetScore.test(node) && !sources.leavesOut(node))) {
                return false;
            }
            return estimate.largestError <= tolerance * last;
        }
    }
}
