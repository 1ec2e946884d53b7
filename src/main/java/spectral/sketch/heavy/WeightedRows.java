package spectral.sketch.heavy;

import spectral.api.ForUsers;

/** Rows of a dictionary by number, each with a weight: the matrix Σ weight·rowᵀ·row. A row may come more than once. */
@ForUsers
public record WeightedRows(long[] rows, double[] weights) {}
