package spectral.sparsify;

import spectral.graph.Job;
import spectral.linalg.Vectors;

/**
 * Conjugate gradients on θ·D − N from one Gaussian start, to learn whether the ratio N/D stays below θ.
 *
 * <p>A direction of curvature ≤ 0 refutes that. While all curvatures are positive, every residual is the start times a
 * polynomial that is at least 1 on all eigenvalues ≤ 0, and so is any average of residuals. If there is such an
 * eigenvalue, the start's part along it is a standard normal that the average's energy bounds. So an energy below τ²
 * passes wrongly with a probability below τ·√(2/π).
 *
 * <p>Residuals of energies ρⱼ are averaged with the weights 1/ρⱼ, which gives the energy 1/Σ(1/ρⱼ) while they are
 * orthogonal. Rounding undoes that, so the formula only says when to look, and a pass rests on the average's own
 * energy.
 */
final class Definiteness extends Probe {
    enum Verdict {
        OPEN,
        PASSED,
        REFUTED,
        /** Rounding keeps floats from deciding. */
        IMPRECISE
    }

    private final ProbePreconditioner preconditioner;
    private final double[] residual;
    private final double[] average;
    private double upperBound;
    private double goal;
    private double energy;
    private double inverseEnergies;
    private Verdict verdict = Verdict.OPEN;

    Definiteness(ProbePreconditioner preconditioner, int size) {
        super(size);
        this.preconditioner = preconditioner;
        residual = new double[size];
        average = new double[size];
    }

    void begin(Job job, double newUpperBound, double failure, long seed) {
        upperBound = newUpperBound;
        goal = failure * failure * Math.PI / 2;
        preconditioner.draw(job, seed, residual);
        preconditioner.solve(job, residual, vector);
        energy = Vectors.dot(residual, vector);
        requirePrecision(energy > 0);
        System.arraycopy(residual, 0, average, 0, average.length);
        inverseEnergies = 1 / energy;
        verdict = Verdict.OPEN;
    }

    /** After a refutation, the vector is the witness. */
    Verdict verdict() {
        return verdict;
    }

    @Override
    void step(Job job) {
        double curvature = Vectors.dot(vector, timesDenominator) - Vectors.dot(vector, timesNumerator) / upperBound;
        requirePrecision(Double.isFinite(curvature));
        if (curvature <= 0) {
            verdict = Verdict.REFUTED;
            return;
        }
        double length = energy / curvature;
        double numeratorLength = length / upperBound;
        for (int node = 0; node < residual.length; node++) {
            residual[node] += numeratorLength * timesNumerator[node] - length * timesDenominator[node];
        }
        double[] solved = timesNumerator;
        preconditioner.solve(job, residual, solved);
        double next = Vectors.dot(residual, solved);
        Vectors.scaleAndAdd(vector, next / energy, solved);
        energy = next;
        // Only a residual that is all rounding has no positive energy, and then it has to pass by itself.
        inverseEnergies = energy > 0 ? inverseEnergies + 1 / energy : Double.POSITIVE_INFINITY;
        double share = Double.isFinite(inverseEnergies) ? 1 / energy / inverseEnergies : 1;
        for (int node = 0; node < average.length; node++) {
            average[node] = (1 - share) * average[node] + share * residual[node];
        }
        if (1 / inverseEnergies <= goal) {
            preconditioner.solve(job, average, solved);
            double reached = Vectors.dot(average, solved);
            verdict = reached >= -goal && reached <= goal ? Verdict.PASSED : Verdict.OPEN;
            requirePrecision(verdict == Verdict.PASSED || (energy > 0 && reached > 0));
        }
    }
}
