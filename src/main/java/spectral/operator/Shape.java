package spectral.operator;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;

/** What a summary says of a graph. A node with no edge does not count, and a figure that the kind does not have is null. */
public record Shape(
        long nodes,
        long components,
        @Nullable Long edges,
        @Nullable Long groups,
        @Nullable Long pairs) {
    public static Shape of(double[] degrees, Components components, long edges) {
        long nodes = Arrays.stream(degrees).filter(degree -> degree > 0).count();
        return new Shape(nodes, components.count() - (degrees.length - nodes), edges, null, null);
    }
}
