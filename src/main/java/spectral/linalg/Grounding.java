package spectral.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SpanningForest;
import spectral.graph.WeightOrder;

/**
 * Says what each node's potential is measured from, so that floating point can hold it at any spread of weights.
 *
 * <p>Usually it is measured from one root per component, which is held at 0: the grounding is <em>flat</em>. But a
 * cluster that hangs on by a weight of 1e-40 floats so far from the root that the differences inside it would be lost
 * to rounding. So the spanning forest's weights are cut into bands, each band joins the clusters of the heavier ones,
 * and a cluster's members are measured from its leader. The leaders form a shallow tree; the drop along an edge is a
 * sum along that tree's path, with no cancellation between scales. This is a change of basis, not an approximation.
 */
public final class Grounding implements Serializable {
    private static final long serialVersionUID = 1L;

    // Rounding errors grow as the square root of a band's width.
    private static final double WIDEST_BAND = 0.9e-12;
    private static final double NARROWEST_BAND = 0.9e-4;

    private final int[] parents;
    private final int[] depths;
    private final int[] roots;
    private final boolean flat;

    private Grounding(int[] parents) {
        this.parents = parents;
        depths = new int[parents.length];
        roots = new int[parents.length];
        for (int node = 0; node < parents.length; node++) {
            int at = node;
            for (; parents[at] != at; at = parents[at]) {
                depths[node]++;
            }
            roots[node] = at;
        }
        flat = Arrays.stream(depths).allMatch(depth -> depth <= 1);
    }

    /** For a graph and its maximum spanning forest. */
    public static Grounding of(Graph graph, SpanningForest forest) {
        int[] parents = new int[graph.nodeCount()];
        Arrays.setAll(parents, node -> node);
        int[] leaders = parents.clone();
        Components clusters = new Components(graph.nodeCount());
        WeightOrder order = new WeightOrder(graph);
        for (int from = 0, to; from < forest.size(); from = to) {
            to = endOfBand(forest.weights(), from);
            int[] followers = new int[to - from];
            for (int edge = from; edge < to; edge++) {
                int first = leaders[clusters.find(forest.sources()[edge])];
                int second = leaders[clusters.find(forest.targets()[edge])];
                boolean firstLeads = order.rank(graph.degree(first)) >= order.rank(graph.degree(second));
                clusters.join(first, second);
                leaders[clusters.find(first)] = firstLeads ? first : second;
                followers[edge - from] = firstLeads ? second : first;
            }
            for (int follower : followers) {
                parents[follower] = leaders[clusters.find(follower)];
            }
        }
        return new Grounding(parents);
    }

    /** The same, but with no forest where all weights lie in one band. */
    public static Grounding of(Job job, Graph graph) {
        double[] lightest = new double[graph.laneCount()];
        double[] heaviest = new double[graph.laneCount()];
        Arrays.fill(lightest, Double.POSITIVE_INFINITY);
        graph.forEachLane(job, (lane, from, to) -> {
            double low = lightest[lane];
            double high = heaviest[lane];
            for (long edge = graph.rowStart(from); edge < graph.rowStart(to); edge++) {
                double weight = graph.weights().get(edge);
                low = weight < low ? weight : low;
                high = weight > high ? weight : high;
            }
            lightest[lane] = low;
            heaviest[lane] = high;
        });
        if (Arrays.stream(lightest).min().orElseThrow() < WIDEST_BAND * Vectors.largestSize(heaviest)) {
            return of(graph, SpanningForest.of(job, graph));
        }
        return flat(job, graph);
    }

    /** With each component's node of highest degree as its root. */
    static Grounding flat(Job job, Graph graph) {
        Components components = Components.of(job, graph);
        WeightOrder order = new WeightOrder(graph);
        int[] parents = new int[graph.nodeCount()];
        int[] leaders = new int[graph.nodeCount()];
        for (int node = 0; node < parents.length; node++) {
            int lowest = components.find(node);
            boolean leads =
                    lowest == node || order.rank(graph.degree(node)) > order.rank(graph.degree(leaders[lowest]));
            leaders[lowest] = leads ? node : leaders[lowest];
        }
        Arrays.setAll(parents, node -> leaders[components.find(node)]);
        return new Grounding(parents);
    }

    /** With each component's lowest node as its root. */
    public static Grounding flat(Components components, int nodeCount) {
        return new Grounding(IntStream.range(0, nodeCount).map(components::find).toArray());
    }

    /** For vectors that hold each node's own potential. */
    public static Grounding none(int nodeCount) {
        return new Grounding(IntStream.range(0, nodeCount).toArray());
    }

    /** Ends a band at the widest gap on offer, where the two sides affect each other least. */
    private static int endOfBand(double[] weights, int from) {
        if (weights[weights.length - 1] >= weights[from] * WIDEST_BAND) {
            return weights.length;
        }
        int end = from + 1;
        double widestGap = 0;
        for (int next = from + 1; weights[next - 1] >= weights[from] * WIDEST_BAND; next++) {
            double gap = weights[next - 1] / weights[next];
            if (weights[next] < weights[from] * NARROWEST_BAND && gap > 1.001 * widestGap) {
                widestGap = gap;
                end = next;
            }
        }
        return end;
    }

    public boolean isFlat() {
        return flat;
    }

    /** A root's element of a vector is always 0. */
    public boolean isRoot(int node) {
        return parents[node] == node;
    }

    /** The same for all nodes of a component. */
    public int rootOf(int node) {
        return roots[node];
    }

    /** Demands at the nodes, as a vector of this basis. Each root takes up what its component leaves over. */
    public double[] fromDemands(double[] demands) {
        double[] vector = new double[demands.length];
        for (int node = 0; node < demands.length; node++) {
            addFlow(node, roots[node], demands[node], vector);
        }
        return vector;
    }

    /** Each node's potential above its root. */
    public double[] toPotentials(double[] x) {
        double[] potentials = new double[x.length];
        Arrays.setAll(potentials, node -> drop(node, roots[node], x));
        return potentials;
    }

    /** The potential of {@code source} less that of {@code target}. They must share a component. */
    public double drop(int source, int target, double[] x) {
        double drop = 0;
        for (int a = source, b = target; a != b; ) {
            if (depths[a] >= depths[b]) {
                drop += x[a];
                a = parentOf(a);
            } else {
                drop -= x[b];
                b = parents[b];
            }
        }
        return drop;
    }

    /** The transpose of {@link #drop}: adds a flow from {@code source} to {@code target}. */
    public void addFlow(int source, int target, double flow, double[] y) {
        for (int a = source, b = target; a != b; ) {
            if (depths[a] >= depths[b]) {
                y[a] += flow;
                a = parentOf(a);
            } else {
                y[b] -= flow;
                b = parents[b];
            }
        }
    }

    /**
     * The two elements that carry most of an edge's drop, as a {@link Pairs#of}: those of the largest clusters that
     * the edge runs between. The root stands in for an end that the other is measured from.
     */
    public long coarsestEnds(int source, int target) {
        int sourceSide = roots[source];
        int targetSide = roots[source];
        for (int a = source, b = target; a != b; ) {
            if (depths[a] >= depths[b]) {
                sourceSide = a;
                a = parentOf(a);
            } else {
                targetSide = b;
                b = parents[b];
            }
        }
        return Pairs.of(sourceSide, targetSide);
    }

    /**
     * The graph with each edge moved to its {@link #coarsestEnds}. Its plain Laplacian, grounded at the roots, is close
     * to the graph's Laplacian in this basis. For a flat grounding it is the graph itself.
     */
    public Graph flatten(Job job, Graph graph) {
        if (flat) {
            return graph;
        }
        return GraphBuilder.mapped(job, graph, (into, source, target, weight) -> {
            long ends = coarsestEnds(source, target);
            into.add(Pairs.first(ends), Pairs.second(ends), weight);
        });
    }

    private int parentOf(int node) {
        if (isRoot(node)) {
            throw new IllegalArgumentException("An edge joins two components of the grounding.");
        }
        return parents[node];
    }
}
