package spectral.linalg;

import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/** The entries of a sparse matrix, row after row: a node and a value for each. */
public record SparseRows(IntArray nodes, DoubleArray values) {}
