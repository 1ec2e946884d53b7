package spectral.linalg;

/** A range of eigenvalues. */
public record Interval(double low, double high) {}
