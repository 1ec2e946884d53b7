package spectral.operator;

import java.util.function.IntToLongFunction;

/** Keeps the k heaviest of the nodes that it is offered. Of equal weights the lower node wins. */
public final class Heaviest {
    private final double tolerance;
    private final IntToLongFunction ids;
    // A heap with the weakest at its root.
    private final int[] nodes;
    private final double[] weights;
    private int size;

    /** Weights within {@code tolerance} of each other, relatively, count as equal. */
    public Heaviest(int k, double tolerance) {
        this(k, tolerance, node -> node);
    }

    /** Of equal weights, the node with the lower id wins. */
    public Heaviest(int k, double tolerance, IntToLongFunction ids) {
        this.ids = ids;
        this.tolerance = tolerance;
        nodes = new int[k];
        weights = new double[k];
    }

    public boolean wouldKeep(int node, double weight) {
        return size < nodes.length || (size > 0 && beats(node, weight, 0));
    }

    public void offer(int node, double weight) {
        if (size < nodes.length) {
            int at = size++;
            for (; at > 0 && !beats(node, weight, (at - 1) / 2); at = (at - 1) / 2) {
                put(at, nodes[(at - 1) / 2], weights[(at - 1) / 2]);
            }
            put(at, node, weight);
        } else if (wouldKeep(node, weight)) {
            sink(node, weight);
        }
    }

    /** Visits those that were kept, the weakest first, and forgets them. */
    public void drain(Neighbourhoods.Visitor visitor) {
        while (size > 0) {
            visitor.visit(nodes[0], weights[0]);
            size--;
            sink(nodes[size], weights[size]);
        }
    }

    private void sink(int node, double weight) {
        int at = 0;
        for (int child = 1; child < size; at = child, child = 2 * at + 1) {
            child += child + 1 < size && beats(nodes[child], weights[child], child + 1) ? 1 : 0;
            if (!beats(node, weight, child)) {
                break;
            }
            put(at, nodes[child], weights[child]);
        }
        put(at, node, weight);
    }

    private boolean beats(int node, double weight, int place) {
        return weight > weights[place] * (1 + tolerance)
                || (weight >= weights[place] * (1 - tolerance)
                        && ids.applyAsLong(node) < ids.applyAsLong(nodes[place]));
    }

    private void put(int place, int node, double weight) {
        nodes[place] = node;
        weights[place] = weight;
    }
}
