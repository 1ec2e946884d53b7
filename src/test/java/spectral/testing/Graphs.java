package spectral.testing;

import java.util.Random;

/** Seeded graph families. */
public final class Graphs {
    private Graphs() {}

    public static TestGraph complete(int nodes) {
        return random(nodes, 1, 0, 0);
    }

    /** Each pair with the given probability, and a weight spread evenly over that many orders of magnitude. */
    public static TestGraph random(int nodes, double density, double orders, long seed) {
        Random random = new Random(seed);
        TestGraph graph = new TestGraph(nodes);
        for (int a = 0; a < nodes; a++) {
            for (int b = a + 1; b < nodes; b++) {
                if (random.nextDouble() < density) {
                    graph.add(a, b, Math.pow(10, -orders * random.nextDouble()));
                }
            }
        }
        return graph;
    }

    public static TestGraph star(int leaves) {
        return completeBipartite(1, leaves);
    }

    public static TestGraph completeBipartite(int left, int right) {
        TestGraph graph = new TestGraph(left + right);
        for (int a = 0; a < left; a++) {
            for (int b = 0; b < right; b++) {
                graph.add(a, left + b, 1);
            }
        }
        return graph;
    }

    public static TestGraph grid(int rows, int columns) {
        TestGraph graph = new TestGraph(rows * columns);
        for (int node = 0; node < rows * columns; node++) {
            graph.add(node, node % columns + 1 < columns ? node + 1 : node, 1);
            graph.add(node, node + columns < rows * columns ? node + columns : node, 1);
        }
        return graph;
    }

    /** Unit cliques in a row, each joined to the next by so many random edges of the given weight. */
    public static TestGraph cliqueChain(int cliqueSize, double cutWeight, long seed, int... cutSizes) {
        Random random = new Random(seed);
        TestGraph graph = complete(cliqueSize);
        for (int cutSize : cutSizes) {
            int start = graph.nodeCount();
            graph = graph.beside(complete(cliqueSize));
            for (int edge = 0; edge < cutSize; edge++) {
                graph.add(start - 1 - random.nextInt(cliqueSize), start + random.nextInt(cliqueSize), cutWeight);
            }
        }
        return graph;
    }

    /** 8 cliques of 250 nodes, joined by 1 to 2,000 edges. */
    public static TestGraph chainWithThinCuts() {
        return cliqueChain(250, 1, 1, 1, 3, 10, 40, 150, 600, 2000);
    }

    /** Points in clusters in the unit square, all joined by exp(−d²/σ²), with σ such that the lightest is as given. */
    public static TestGraph gaussian(int nodes, int clusters, double spread, double lightest, long seed) {
        Random random = new Random(seed);
        double[][] points = new double[nodes][];
        for (int node = 0; node < nodes; node++) {
            points[node] = node < clusters
                    ? new double[] {random.nextDouble(), random.nextDouble()}
                    : new double[] {
                        points[node % clusters][0] + spread * random.nextGaussian(),
                        points[node % clusters][1] + spread * random.nextGaussian()
                    };
        }
        double farthest = 0;
        for (double[] a : points) {
            for (double[] b : points) {
                farthest = Math.max(farthest, Math.hypot(a[0] - b[0], a[1] - b[1]));
            }
        }
        TestGraph graph = new TestGraph(nodes);
        for (int a = 0; a < nodes; a++) {
            for (int b = a + 1; b < nodes; b++) {
                double distance = Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]) / farthest;
                graph.add(a, b, Math.pow(lightest, distance * distance));
            }
        }
        return graph;
    }

    /** Unlike parts at unlike scales, glued by a few edges or left apart. */
    public static TestGraph chimera(long seed) {
        Random random = new Random(seed);
        TestGraph graph = part(random);
        for (int parts = random.nextInt(4); parts > 0; parts--) {
            int start = graph.nodeCount();
            TestGraph part = part(random).times(Math.pow(10, 3 * random.nextGaussian()));
            graph = graph.beside(part);
            double weight = Math.pow(10, -random.nextInt(random.nextBoolean() ? 3 : 60));
            for (int edges = random.nextInt(random.nextBoolean() ? 4 : 200); edges > 0; edges--) {
                graph.add(random.nextInt(start), start + random.nextInt(part.nodeCount()), weight);
            }
        }
        return graph;
    }

    private static TestGraph part(Random random) {
        int size = 2 + random.nextInt(70);
        return switch (random.nextInt(6)) {
            case 0 -> complete(size);
            case 1 -> completeBipartite(1 + random.nextInt(30), size);
            case 2 -> grid(1 + random.nextInt(6), 2 + size / 6);
            case 3 ->
                gaussian(size, 1 + random.nextInt(4), 0.05, Math.pow(10, -random.nextInt(200)), random.nextLong());
            default -> random(size, 0.2 + random.nextDouble(), random.nextInt(8), random.nextLong());
        };
    }
}
