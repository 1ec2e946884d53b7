package spectral.spanning;

import java.util.Arrays;
import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * The stretch of every edge over a spanning forest: its weight times the length of the forest's path between its ends,
 * which is never below its leverage. The paths' tops come from Tarjan's offline lowest common ancestors, in near-linear
 * time and 4 bytes of heap a node.
 *
 * <p>Tarjan's walk answers an edge at whichever end it meets second, but a graph lists an edge only at its lower end.
 * So the forest is walked twice, the second time in mirror image, and each edge is answered in exactly one walk.
 */
public final class Stretches {
    private static final int UNSEEN = -1;

    private Stretches() {}

    /** Work on one edge. */
    public interface Visitor {
        void visit(int source, int target, double weight, double stretch);
    }

    /** The forest has the graph's components. */
    public static void forEachEdge(Job job, Graph graph, RootedForest forest, Visitor visitor) {
        int nodes = forest.nodeCount();
        // Leads from a node to its lowest ancestor whose subtree is still being walked.
        int[] links = new int[nodes];
        Arrays.fill(links, UNSEEN);
        int previous = UNSEEN;
        for (int position = 0; position < nodes; position++) {
            int node = forest.nodeInOrder(position);
            for (int at = previous; at != UNSEEN && at != forest.parent(node) && at != forest.parent(at); ) {
                links[at] = forest.parent(at);
                at = links[at];
            }
            links[node] = node;
            answerRow(job, graph, forest, node, links, visitor);
            previous = node;
        }
        // Backwards, the same order is a mirrored walk that leaves each node after its subtree.
        Arrays.fill(links, UNSEEN);
        for (int position = nodes - 1; position >= 0; position--) {
            int node = forest.nodeInOrder(position);
            answerRow(job, graph, forest, node, links, visitor);
            links[node] = forest.parent(node);
        }
    }

    public static double total(Job job, Graph graph, RootedForest forest) {
        double[] sum = {0};
        forEachEdge(job, graph, forest, (source, target, weight, stretch) -> sum[0] += stretch);
        return sum[0];
    }

    private static void answerRow(Job job, Graph graph, RootedForest forest, int node, int[] links, Visitor visitor) {
        for (long edge = graph.rowStart(node), end = graph.rowEnd(node); edge < end; edge++) {
            job.tick(edge);
            int other = graph.targets().get(edge);
            if (links[other] != UNSEEN) {
                int top = openAncestor(links, other);
                double weight = graph.weights().get(edge);
                double length = forest.distanceUp(node, top) + forest.distanceUp(other, top);
                visitor.visit(node, other, weight, weight * length);
            }
        }
    }

    private static int openAncestor(int[] links, int node) {
        int at = node;
        while (links[at] != UNSEEN && links[at] != at) {
            int next = links[at];
            links[at] = links[next] == UNSEEN ? next : links[next];
            at = links[at];
        }
        return at;
    }
}
