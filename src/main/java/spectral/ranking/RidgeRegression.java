package spectral.ranking;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import spectral.graph.Components;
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
 * <p>Let X be the memberships, T the groups' totals, D the members' totals, K = Xᵀ·T⁻¹·X and Λ = λ·D + μ. For sources s it solves
 * (K + Λ)·y = s, and the score of v is (K·y)ᵥ = sᵥ − Λᵥ·yᵥ. The matrix lies between Λ and D + Λ, so five or six passes do at the default.
 * The middle of the inverse's range, times the residual r, is added to y. With H the half of that range, the score is then off by at most
 * Λᵥ·√Hᵥ·‖√H·r‖₂, which is proved; a margin for rounding is added.
 *
 * @param shrinkage μ, in memberships of the mean weight
 * @param tolerance the largest error, as a share of the last row's score
 */
public record RidgeRegression(MembershipMatrix memberships, double regularization, double shrinkage, double tolerance)
        implements Measure {
    @Override
    public Supplier<Scorer> scorers(Job job, Ranking ranking, boolean many) {
        Regression model = new Regression(memberships.members().sums(job), ranking);
        Supplier<BlockOperator> laplacians = memberships.laplacians(job);
        return () -> new RankedDiffusion(model, laplacians.get(), ranking, tolerance);
    }

    @Override
    public long heapBytesPerQuestion() {
        return RankedDiffusion.HEAP_BYTES_PER_NODE * memberships.members().rowCount()
                + (long) Double.BYTES * memberships.groups().rowCount();
    }

    private final class Regression implements RankedDiffusion.Model {
        private final Ranking ranking;
        private final int[] members;
        // By member: Λ, D + Λ, the popularity penalty's factor, and the bound on its score's error for a unit of
        // residual.
        private final double[] ridges;
        private final double[] diagonal;
        private final double[] factors;
        private final double[] errorsPerResidual;
        private double largestPerResidual;
        private double largestPerRounding;

        Regression(double[] totals, Ranking ranking) {
            this.ranking = ranking;
            members = IntStream.range(0, totals.length)
                    .filter(node -> totals[node] > 0)
                    .toArray();
            double constant = shrinkage * (Arrays.stream(totals).sum() / Math.max(1, memberships.count()));
            ridges = new double[totals.length];
            diagonal = new double[totals.length];
            factors = new double[totals.length];
            errorsPerResidual = new double[totals.length];
            for (int node : members) {
                ridges[node] = regularization * totals[node] + constant;
                diagonal[node] = totals[node] + ridges[node];
                factors[node] = 1 / Ranking.power(totals[node], ranking.penalty());
                errorsPerResidual[node] =
                        factors[node] * Math.sqrt(ridges[node]) * Math.sqrt(totals[node] / diagonal[node] / 2);
                largestPerResidual = Math.max(largestPerResidual, errorsPerResidual[node]);
                largestPerRounding = Math.max(largestPerRounding, factors[node] * Math.sqrt(ridges[node]));
            }
        }

        /** With the Laplacian L = D − K, the matrix is D + Λ − L. */
        @Override
        public Diffusion diffusion(Job job, BlockOperator laplacian, int columns) {
            return new Diffusion(
                    job, laplacian, Form.shifted(-1, 1, diagonal), (1 + regularization) / regularization, columns);
        }

        @Override
        public int[] candidates() {
            return members;
        }

        @Override
        public Components components(Job job) {
            return memberships.components(job);
        }

        @Override
        public double demandPerWeight(SourceWeights sources) {
            return 1;
        }

        @Override
        public RankedDiffusion.Estimate estimate(Diffusion diffusion, int column, SourceWeights sources) {
            Block y = diffusion.solution();
            Block r = diffusion.residual();
            Block ratios = diffusion.residualPerDegree();
            // The squares of the norms: of r under 2·H and under the inverse of Λ, and of the terms that r is the sum
            // of.
            double underRange = 0;
            double underRidges = 0;
            double ofTerms = 0;
            for (int node : members) {
                double inverse = 1 / ridges[node];
                double square = r.get(node, column) * (r.get(node, column) * inverse);
                double term = diagonal[node] * y.get(node, column);
                underRidges += square;
                underRange += square - r.get(node, column) * ratios.get(node, column);
                ofTerms += term * (term * inverse);
            }
            double residual = Math.sqrt((Math.max(0, underRange) + RankedDiffusion.ROUNDING * underRidges) / 2);
            double rounding = RankedDiffusion.ROUNDING * Math.sqrt(ofTerms);
            IntToDoubleFunction errors =
                    node -> errorsPerResidual[node] * residual + factors[node] * Math.sqrt(ridges[node]) * rounding;
            IntToDoubleFunction scores = node -> factors[node]
                    * (sources.weight(node)
                            - ridges[node] * (y.get(node, column) + ratios.get(node, column) / 2)
                            - r.get(node, column) / 2);
            IntPredicate isUnsure = node -> Math.abs(scores.applyAsDouble(node)) <= errors.applyAsDouble(node);
            return new RankedDiffusion.Estimate(
                    ranking.takesAnyScore()
                            ? scores
                            : node -> {
                                double score = scores.applyAsDouble(node);
                                return score > 0 && score > errors.applyAsDouble(node) ? score : 0;
                            },
                    errors,
                    largestPerResidual * residual + largestPerRounding * rounding,
                    Math.sqrt(underRidges) <= rounding,
                    isUnsure.and(ranking.wanted()));
        }

        @Override
        public double unitExponent(SourceWeights sources) {
            return sources.unitExponent() - ranking.penalty() * memberships.unitExponent();
        }
    }
}
