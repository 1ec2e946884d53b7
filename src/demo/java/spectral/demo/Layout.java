package spectral.demo;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A place in the unit square and a hue for each node. Each node is pulled to the weighted mean of its neighbours,
 * pushed away from all others and drawn to the centre. The push starts weak, so that groups find their places before
 * they swell.
 */
record Layout(double[] x, double[] y, float[] hue) {
    private static final int ROUNDS = 400;
    private static final double FIRST_PUSH = 0.002;
    private static final double LAST_PUSH = 0.4;
    private static final double LONGEST_STEP = 0.1;
    private static final int HUE_ROUNDS = 6;

    static Layout of(EdgeList graph, long seed) {
        Random random = new Random(seed);
        double[][] place = {
            random.doubles(graph.nodeCount(), -1, 1).toArray(),
            random.doubles(graph.nodeCount(), -1, 1).toArray()
        };
        Springs springs = new Springs(graph);
        for (int round = 0; round < ROUNDS; round++) {
            double done = (double) round / ROUNDS;
            double push = FIRST_PUSH * Math.pow(LAST_PUSH / FIRST_PUSH, done * done);
            double[][] repulsion = Repulsion.on(place[0], place[1]);
            double limit = LONGEST_STEP * (1 - done);
            for (int axis = 0; axis < 2; axis++) {
                double[] mean = springs.neighbourMeans(place[axis]);
                for (int node = 0; node < mean.length; node++) {
                    double force = mean[node] - place[axis][node] + push * (repulsion[axis][node] - place[axis][node]);
                    place[axis][node] += Math.max(-limit, Math.min(limit, 0.7 * force));
                }
            }
        }
        double span = Math.max(Double.MIN_NORMAL, Math.max(span(place[0]), span(place[1])));
        return new Layout(centred(place[0], span), centred(place[1], span), hues(springs, place[0], place[1]));
    }

    /** The direction from the centre of a node's surroundings, so that a group shares one colour. */
    private static float[] hues(Springs springs, double[] x, double[] y) {
        double[] aroundX = x;
        double[] aroundY = y;
        for (int round = 0; round < HUE_ROUNDS; round++) {
            aroundX = springs.neighbourMeans(aroundX);
            aroundY = springs.neighbourMeans(aroundY);
        }
        float[] hues = new float[x.length];
        for (int node = 0; node < hues.length; node++) {
            hues[node] = (float) (Math.atan2(aroundY[node], aroundX[node]) / (2 * Math.PI));
        }
        return hues;
    }

    private static double span(double[] values) {
        return Arrays.stream(values).max().orElse(0)
                - Arrays.stream(values).min().orElse(0);
    }

    private static double[] centred(double[] values, double span) {
        double middle = Arrays.stream(values).min().orElse(0) + span(values) / 2;
        return Arrays.stream(values).map(value -> 0.5 + (value - middle) / span).toArray();
    }

    private static final class Springs {
        private final EdgeList graph;
        private final double[] strength;
        private final double[] degree;

        Springs(EdgeList graph) {
            this.graph = graph;
            double heaviest = Arrays.stream(graph.weights()).max().orElse(1);
            // Roots keep the heaviest edges from deciding the whole picture, and the sums from overflowing.
            strength = IntStream.range(0, graph.edgeCount())
                    .mapToDouble(edge -> graph.counts(edge) ? Math.sqrt(graph.weights()[edge] / heaviest) : 0)
                    .toArray();
            degree = new double[graph.nodeCount()];
            for (int edge = 0; edge < strength.length; edge++) {
                degree[graph.sources()[edge]] += strength[edge];
                degree[graph.targets()[edge]] += strength[edge];
            }
        }

        /** A node without neighbours keeps its own value. */
        double[] neighbourMeans(double[] values) {
            double[] sums = new double[values.length];
            for (int edge = 0; edge < strength.length; edge++) {
                sums[graph.sources()[edge]] += strength[edge] * values[graph.targets()[edge]];
                sums[graph.targets()[edge]] += strength[edge] * values[graph.sources()[edge]];
            }
            Arrays.setAll(sums, node -> degree[node] > 0 ? sums[node] / degree[node] : values[node]);
            return sums;
        }
    }
}
