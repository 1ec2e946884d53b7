package spectral.sparsify;

import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;

/** A reweighted subgraph, which is the input itself when that came back whole, and its measurement if one was made. */
public record Sparsifier(Graph graph, @Nullable Measurement measurement) {}
