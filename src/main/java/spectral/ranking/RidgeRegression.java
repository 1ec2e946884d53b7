package spectral.ranking;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.BlockOperator;
import spectral.linalg.Form;
import spectral.operator.MembershipMatrix;

/**
 * Scores a member by how well the sources predict it, in the ridge regression of each member on all of them. That is
 * the linear autoencoder behind EASE (Steck 2019), with the normalisation of Moon, Kim and Lee (2023), solved for one
 * question in place of being trained.
 *
 * <p>Let X be the memberships, T the groups' totals, D the members' totals and K = Xᵀ·T⁻¹·X. For sources s it solves (K
 * + λ·D)·y = s, and the score of v is −λ·dᵥ·yᵥ. Against D that matrix has its eigenvalues from λ to 1 + λ, so five or
 * six passes do at the default. The middle of the inverse's range, times the residual r, is added to y. The score is
 * then off by at most √dᵥ·‖D^(−1/2)·r‖₂/(2 + 2λ), which is proved; a margin for rounding is added. A member gets a row
 * only if its score is surely positive.
 *
 * @param tolerance the largest error, as a share of the last row's score
 */
public record RidgeRegression(MembershipMatrix memberships, double regularization, double tolerance)
        implements Measure {
    @Override
    public Supplier<Scorer> scorers(Job job, Ranking ranking, boolean many) {
        Regression model = new Regression(
                PenalisedDegrees.of(memberships.members().sums(job), ranking.penalty()), ranking.wanted());
        Supplier<BlockOperator> laplacians = memberships.laplacians(job);
        return () -> new RankedDiffusion(model, laplacians.get(), ranking, tolerance);
    }

    @Override
    public long heapBytesPerQuestion() {
        return RankedDiffusion.HEAP_BYTES_PER_NODE * memberships.members().rowCount()
                + (long) Double.BYTES * memberships.groups().rowCount();
    }

    private final class Regression implements RankedDiffusion.Model {
        private final PenalisedDegrees totals;
        private final IntPredicate wanted;
        private final double largestFactor;

        Regression(PenalisedDegrees totals, IntPredicate wanted) {
            this.wanted = wanted;
            this.totals = totals;
            largestFactor = totals.largestPower(0.5 - totals.penalty());
        }

        /** With the Laplacian L = D − K, the matrix is (1 + λ)·D − L. */
        @Override
        public Diffusion diffusion(Job job, BlockOperator laplacian, int columns) {
            return new Diffusion(
                    job,
                    laplacian,
                    Form.shifted(-1, 1 + regularization, totals.plain()),
                    (1 + regularization) / regularization,
                    columns);
        }

        @Override
        public int[] candidates() {
            return totals.nodesWithEdges();
        }

        @Override
        public double demandPerWeight(SourceWeights sources) {
            return 1;
        }

        @Override
        public RankedDiffusion.Estimate estimate(Diffusion diffusion, int column) {
            Block y = diffusion.solution();
            Block ratios = diffusion.residualPerDegree();
            double[] degrees = totals.plain();
            double squares = 0;
            for (int node : candidates()) {
                squares += degrees[node] * y.get(node, column) * y.get(node, column);
            }
            double rounding = RankedDiffusion.ROUNDING * (1 + regularization) * Math.sqrt(squares);
            double residual = Math.sqrt(diffusion.energy(column));
            double error = (residual + rounding) / (2 + 2 * regularization) + rounding;
            double middle = (1 + regularization / (1 + regularization)) / 2;
            double[] factors = totals.penalised();
            IntToDoubleFunction perDegree =
                    node -> -regularization * y.get(node, column) - middle * ratios.get(node, column);
            IntPredicate isUnsure = node ->
                    perDegree.applyAsDouble(node) * perDegree.applyAsDouble(node) * degrees[node] <= error * error;
            return new RankedDiffusion.Estimate(
                    node -> isUnsure.test(node) ? 0 : factors[node] * perDegree.applyAsDouble(node),
                    node -> factors[node] * error / Math.sqrt(degrees[node]),
                    largestFactor * error,
                    residual <= rounding,
                    isUnsure.and(wanted));
        }

        @Override
        public double unitExponent(SourceWeights sources) {
            return sources.unitExponent() - totals.penalty() * memberships.unitExponent();
        }
    }
}
