package spectral.ranking;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.BlockOperator;
import spectral.operator.GraphOperator;
import spectral.operator.WithNeighbourhoods;

/**
 * Scores a node by its personalised PageRank from the sources.
 *
 * <p>Where single nodes are at hand, it is first {@linkplain Push pushed} from the sources, for as long as that is
 * cheaper than a pass or two. Otherwise it is D·x for the x of a {@link Diffusion}. With a residual r, the score of a
 * node v is then off by at most the least of dᵥ·max|r/d|, √dᵥ·‖D^(−1/2)·r‖₂ and ‖r‖₁, over 1 − α, which is proved; a
 * margin for rounding is added. That takes about ten passes over the graph.
 *
 * @param tolerance the largest error, as a share of the last row's score
 */
public record PageRank(WithNeighbourhoods graph, double damping, double tolerance) implements Measure {
    @Override
    public Supplier<Scorer> scorers(Job job, Ranking ranking, boolean many) {
        GraphOperator product = many ? graph.forManyPasses(job) : graph;
        Supplier<Scorer> solvers = () -> new RankedDiffusion(
                new Walk(graph.degrees(), ranking.penalty()),
                many ? product.forAnotherThread() : product,
                ranking,
                tolerance);
        return Double.isNaN(graph.degreeBoundIfAtHand()) ? solvers : () -> new PushingFirst(ranking, solvers);
    }

    @Override
    public long heapBytesPerQuestion() {
        return RankedDiffusion.HEAP_BYTES_PER_NODE * graph.nodeCount();
    }

    /** It makes its solver only if a push gives up, since that takes time for every node. */
    private final class PushingFirst implements Scorer {
        private final Ranking ranking;
        private final Supplier<Scorer> solvers;
        private @Nullable Scorer solver;

        PushingFirst(Ranking ranking, Supplier<Scorer> solvers) {
            this.ranking = ranking;
            this.solvers = solvers;
        }

        @Override
        public List<List<Score>> answer(Job job, List<SourceWeights> questions) {
            List<List<Score>> answers = new ArrayList<>();
            for (SourceWeights sources : questions) {
                // Once a push has given up, the rest of the block shares the passes that it needs.
                Optional<List<Score>> pushed = new Push(job, PageRank.this, ranking, sources).rows();
                if (pushed.isEmpty()) {
                    solver = solver == null ? solvers.get() : solver;
                    answers.addAll(solver.answer(job, questions.subList(answers.size(), questions.size())));
                    break;
                }
                answers.add(pushed.get());
            }
            return answers;
        }
    }

    private final class Walk implements RankedDiffusion.Model {
        private final PenalisedDegrees degrees;
        private final double largestFactor;
        private final double largestRoot;
        private final double largestInverse;

        Walk(double[] degrees, double penalty) {
            this.degrees = PenalisedDegrees.of(degrees, penalty);
            largestFactor = this.degrees.largestPower(1 - penalty);
            largestRoot = this.degrees.largestPower(0.5 - penalty);
            largestInverse = this.degrees.largestPower(-penalty);
        }

        @Override
        public Diffusion diffusion(Job job, BlockOperator product, int columns) {
            return Diffusion.damped(job, product, degrees.plain(), damping, columns);
        }

        @Override
        public int[] candidates() {
            return degrees.nodesWithEdges();
        }

        @Override
        public Components components(Job job) {
            return graph.components(job);
        }

        @Override
        public double demandPerWeight(SourceWeights sources) {
            double total = sources.total(node -> degrees.plain()[node] > 0);
            return total == 0 ? 0 : (1 - damping) / total;
        }

        @Override
        public RankedDiffusion.Estimate estimate(Diffusion diffusion, int column, SourceWeights sources) {
            Block x = diffusion.solution();
            Block residual = diffusion.residual();
            Block ratios = diffusion.residualPerDegree();
            double sum = 0;
            double largestRatio = 0;
            double largest = 0;
            double squares = 0;
            for (int node : candidates()) {
                sum += Math.abs(residual.get(node, column));
                double ratio = Math.abs(ratios.get(node, column));
                double value = Math.abs(x.get(node, column));
                largestRatio = ratio > largestRatio ? ratio : largestRatio;
                largest = value > largest ? value : largest;
                squares += degrees.plain()[node] * value * value;
            }
            double rounding = RankedDiffusion.ROUNDING * largest;
            double errorPerDegree = (largestRatio + rounding) / (1 - damping);
            double errorPerRoot = (Math.sqrt(diffusion.energy(column)) + RankedDiffusion.ROUNDING * Math.sqrt(squares))
                    / (1 - damping);
            double errorInAll = (sum + RankedDiffusion.ROUNDING) / (1 - damping);
            double[] factors = degrees.penalised();
            return new RankedDiffusion.Estimate(
                    node -> factors[node] * Math.max(0, x.get(node, column)),
                    node -> factors[node]
                            * Math.min(
                                    Math.min(errorPerDegree, errorPerRoot / Math.sqrt(degrees.plain()[node])),
                                    errorInAll / degrees.plain()[node]),
                    Math.min(
                            Math.min(largestFactor * errorPerDegree, largestRoot * errorPerRoot),
                            largestInverse * errorInAll),
                    largestRatio <= (1 - damping) * rounding && sum <= RankedDiffusion.ROUNDING,
                    // Too few rows are all that there are only once the iteration has stopped meeting new nodes.
                    node -> x.get(node, column) < 0 || (x.get(node, column) == 0 && residual.get(node, column) != 0));
        }

        @Override
        public double unitExponent(SourceWeights sources) {
            return -degrees.penalty() * graph.unitExponent();
        }
    }
}
