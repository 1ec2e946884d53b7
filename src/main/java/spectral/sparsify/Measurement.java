package spectral.sparsify;

/** Bounds on xᵀL_H x / xᵀL_G x over all x, for a graph G and its stand-in H. */
public record Measurement(double lambdaMin, double lambdaMax) {
    public static final Measurement EXACT = new Measurement(1, 1);

    public double epsilon() {
        return Math.max(1 - lambdaMin, lambdaMax - 1);
    }
}
