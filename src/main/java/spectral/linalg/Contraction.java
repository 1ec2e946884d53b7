package spectral.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;

/**
 * A graph's nodes in small connected clusters along heavy edges, and the graph between those. It has an eighth of the edges
 * or fewer, and lives in the job's arena.
 */
record Contraction(int[] clusters, Graph graph) {
    // The small graph's factor should cost a fraction of a pass over the large one.
    private static final int LEAST_SHRINKING = 8;
    private static final int MOST_ROUNDS = 12;
    // An edge is heavy from this share of the heaviest at the node that joins, so that no cluster straddles a weak tie.
    private static final double HEAVY = 0.3;
    private static final int NONE = -1;

    static Contraction of(Job job, Graph graph) {
        int[] clusters = IntStream.range(0, graph.nodeCount()).toArray();
        Graph small = graph;
        for (int round = 0; round < MOST_ROUNDS && small.edgeCount() * LEAST_SHRINKING > graph.edgeCount(); round++) {
            int[] stars = stars(job, small);
            Graph smaller = GraphBuilder.contracted(job, small, stars);
            if (round > 0) {
                small.close();
            }
            small = smaller;
            Arrays.setAll(clusters, node -> stars[clusters[node]]);
        }
        return new Contraction(clusters, small);
    }

    /** Each node that is still free takes its free neighbours. One that got none joins its heaviest neighbour. */
    private static int[] stars(Job job, Graph graph) {
        double[] heaviest = new double[graph.nodeCount()];
        int[] nearest = IntStream.range(0, heaviest.length).toArray();
        graph.forEachEdge(job, (source, target, weight) -> {
            if (weight > heaviest[source] * (1 + 1e-9)) {
                heaviest[source] = weight;
                nearest[source] = target;
            }
            if (weight > heaviest[target] * (1 + 1e-9)) {
                heaviest[target] = weight;
                nearest[target] = source;
            }
        });
        int[] centres = new int[heaviest.length];
        Arrays.fill(centres, NONE);
        graph.forEachEdge(job, (source, target, weight) -> {
            boolean leads = centres[source] == NONE || centres[source] == source;
            if (leads && centres[target] == NONE && weight >= HEAVY * Math.max(heaviest[source], heaviest[target])) {
                centres[source] = source;
                centres[target] = source;
            }
        });
        Components joined = new Components(centres.length);
        for (int node = 0; node < centres.length; node++) {
            joined.join(node, centres[node] == NONE ? nearest[node] : centres[node]);
        }
        int[] stars = new int[centres.length];
        for (int node = 0, count = 0; node < stars.length; node++) {
            stars[node] = joined.find(node) == node ? count++ : stars[joined.find(node)];
        }
        return stars;
    }
}
