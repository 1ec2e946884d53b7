package spectral.certificate;

import spectral.graph.Job;
import spectral.linalg.Vectors;

/**
 * Conjugate gradients on θ·D − N from one Gaussian start, to learn whether the ratio N/D stays below θ.
 *
 * <p>A direction of curvature ≤ 0 refutes that. While all curvatures are positive, every residual is the start times a
 * polynomial that is at least 1 on all eigenvalues ≤ 0, and so is any average of residuals. The shortest average has the
 * energy 1/Σ(1/ρⱼ), as the residuals are orthogonal. If there is such an eigenvalue, the start's part along it is a
 * standard normal that this energy bounds. So an energy below τ² passes wrongly with a chance below τ·√(2/π).
 */
final class Definiteness extends Probe {
    enum Verdict {
        OPEN,
        PASSED,
        REFUTED
    }

    private final Steering steering;
    private final double[] residual;
    private double ceiling;
    private double goal;
    private double energy;
    private double inverseEnergies;
    private Verdict verdict = Verdict.OPEN;

    Definiteness(Steering steering, int size) {
        super(size);
        this.steering = steering;
        residual = new double[size];
    }

    void begin(Job job, double newCeiling, double failure, long seed) {
        ceiling = newCeiling;
        goal = failure * failure * Math.PI / 2;
        steering.draw(job, seed, residual);
        steering.solve(job, residual, vector);
        energy = Vectors.dot(residual, vector);
        inverseEnergies = 1 / energy;
        verdict = Verdict.OPEN;
    }

    /** After a refutation, the vector and its products are the witness. */
    Verdict verdict() {
        return verdict;
    }

    @Override
    void step(Job job) {
        double curvature = Vectors.dot(vector, timesDenominator) - Vectors.dot(vector, timesNumerator) / ceiling;
        requirePrecision(Double.isFinite(curvature));
        if (curvature <= 0) {
            verdict = Verdict.REFUTED;
            return;
        }
        double length = energy / curvature;
        double numeratorLength = length / ceiling;
        for (int node = 0; node < residual.length; node++) {
            residual[node] += numeratorLength * timesNumerator[node] - length * timesDenominator[node];
        }
        double[] solved = timesNumerator;
        steering.solve(job, residual, solved);
        double next = Math.abs(Vectors.dot(residual, solved));
        Vectors.scaleAndAdd(vector, next / energy, solved);
        energy = next;
        inverseEnergies += 1 / energy;
        if (1 / inverseEnergies <= goal) {
            verdict = Verdict.PASSED;
        }
    }
}
