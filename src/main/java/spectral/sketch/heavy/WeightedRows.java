package spectral.sketch.heavy;

/** Rows of a dictionary by number, each with a weight: the matrix Σ weight·rowᵀ·row. A row may come more than once. */
public record WeightedRows(long[] rows, double[] weights) {}
