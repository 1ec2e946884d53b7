package spectral.spanning;

import it.unimi.dsi.fastutil.doubles.DoubleIndirectHeaps;
import java.util.Arrays;

/**
 * Tells whether two nodes have a path within a bound, by Dijkstra's search from both. The search from the source goes on
 * from one target to the next. It takes 40 bytes of heap a node, and serves one thread.
 */
final class PathSearch {
    private final GrowingGraph graph;
    private final Ball forward;
    private final Ball backward;

    PathSearch(GrowingGraph graph) {
        this.graph = graph;
        forward = new Ball();
        backward = new Ball();
    }

    /** Must be called again once the graph has changed. */
    void startFrom(int source) {
        forward.restart(source);
    }

    boolean reaches(int target, double bound) {
        if (forward.distances[target] <= bound) {
            return true;
        }
        backward.restart(target);
        // Each side gets the same number of edges to scan.
        for (long lead = 0; forward.radius() + backward.radius() <= bound; ) {
            boolean forwards = lead + forward.nextWork() <= backward.nextWork();
            lead += forwards ? forward.nextWork() : -backward.nextWork();
            if ((forwards ? forward.grow(backward) : backward.grow(forward)) <= bound) {
                return true;
            }
        }
        return false;
    }

    private final class Ball {
        private final double[] distances = new double[graph.nodeCount()];
        private final int[] heap = new int[distances.length];
        private final int[] places = new int[distances.length];
        private final int[] seen = new int[distances.length];
        private int heapSize;
        private int seenCount;

        Ball() {
            Arrays.fill(distances, Double.POSITIVE_INFINITY);
        }

        void restart(int centre) {
            while (seenCount > 0) {
                distances[seen[--seenCount]] = Double.POSITIVE_INFINITY;
            }
            heapSize = 0;
            lower(centre, 0);
        }

        double radius() {
            return heapSize == 0 ? Double.POSITIVE_INFINITY : distances[heap[0]];
        }

        int nextWork() {
            return 1 + graph.degree(heap[0]);
        }

        /** Settles the nearest node, and returns the shortest path to the other ball's centre that this reveals. */
        double grow(Ball other) {
            int node = heap[0];
            heap[0] = heap[--heapSize];
            if (heapSize > 0) {
                DoubleIndirectHeaps.downHeap(distances, heap, places, heapSize, 0, null);
            }
            double shortest = Double.POSITIVE_INFINITY;
            for (long end = graph.firstEnd(node); end != GrowingGraph.NO_END; end = graph.nextEnd(end)) {
                int next = graph.across(end);
                double distance = distances[node] + graph.length(end);
                if (distance < distances[next]) {
                    lower(next, distance);
                    shortest = Math.min(shortest, distance + other.distances[next]);
                }
            }
            return shortest;
        }

        private void lower(int node, double distance) {
            if (distances[node] == Double.POSITIVE_INFINITY) {
                seen[seenCount++] = node;
                places[node] = heapSize;
                heap[heapSize++] = node;
            }
            distances[node] = distance;
            DoubleIndirectHeaps.upHeap(distances, heap, places, heapSize, places[node], null);
        }
    }
}
