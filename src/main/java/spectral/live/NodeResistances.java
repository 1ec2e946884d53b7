package spectral.live;

import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.memory.Arena;
import spectral.memory.DoubleArray;

/**
 * Each node's degree, and the resistance 1/d that it is sampled by. That is held still until the degree has moved far,
 * as it touches all its edges.
 */
final class NodeResistances {
    private static final double MOST_DRIFT = 1.3;

    private final RunningSums degrees;
    private final DoubleArray published;
    private final Worklist changed;

    NodeResistances(Arena arena) {
        degrees = new RunningSums(arena);
        published = arena.doubles(0);
        changed = new Worklist(arena);
    }

    double degree(int node) {
        return degrees.get(node);
    }

    double resistance(int node) {
        return node < published.length() ? published.get(node) : 0;
    }

    void add(int node, double change) {
        degrees.add(node, change);
        changed.add(node);
    }

    /** Tells the listener of every degree that has changed, and {@code republished} of every resistance. */
    void publish(Job job, IntToDoubleFunction recount, Candidates.Listener listener, IntConsumer republished) {
        changed.drain(job, node -> {
            if (degrees.needsRecount(node)) {
                degrees.set(node, recount.applyAsDouble(node));
            }
            double degree = degrees.get(node);
            if (degree != 0 && !(degree >= Double.MIN_NORMAL && degree <= Double.MAX_VALUE)) {
                throw new InputException(
                        "A node's weights overflow or underflow floating point. Multiply all weights by a constant that brings them nearer to 1.");
            }
            listener.degreeChanged(node);
            double drift = degree * resistance(node);
            if (drift > MOST_DRIFT || drift < 1 / MOST_DRIFT) {
                published.growTo(node + 1L);
                published.set(node, degree == 0 ? 0 : 1 / degree);
                republished.accept(node);
            }
        });
    }
}
