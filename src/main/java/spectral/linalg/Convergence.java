package spectral.linalg;

/** How an iteration ended. The residual is relative. */
public record Convergence(int iterations, double residual, boolean converged) {
    public static final Convergence AT_ONCE = new Convergence(0, 0, true);

    public Convergence worseOf(Convergence other) {
        return new Convergence(
                Math.max(iterations, other.iterations),
                Math.max(residual, other.residual),
                converged && other.converged);
    }
}
