package spectral.analysis;

import it.unimi.dsi.fastutil.ints.IntArrays;
import spectral.cooccurrence.Cooccurrence;
import spectral.cooccurrence.Groups;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.ConjugateGradients;
import spectral.linalg.Grounding;
import spectral.linalg.Laplacian;
import spectral.sparsify.UnlistedSparsifier;

/** A graph as eigenvectors and cuts need it, whether its edges are held or only implied. */
sealed interface Network {
    /** Takes a weight that crosses every cut of an order from one position up to another. */
    interface Crossings {
        void add(int from, int to, double weight);
    }

    double[] degrees();

    int unitExponent();

    /** y = L·x, for one thread at a time. */
    ConjugateGradients.Operator laplacian(Job job);

    /** A sum of squares, which keeps a tiny eigenvalue positive. */
    double energy(Job job, double[] x);

    void forEachCrossing(Job job, int[] positions, Crossings crossings);

    /** The graph itself if it is sparse, and otherwise a sparsifier in the job's arena. */
    Graph standIn(Job job, long seed);

    /** A graph with all its edges. */
    record Held(Graph graph) implements Network {
        @Override
        public double[] degrees() {
            return graph.degrees();
        }

        @Override
        public int unitExponent() {
            return graph.unitExponent();
        }

        @Override
        public ConjugateGradients.Operator laplacian(Job job) {
            Laplacian laplacian = new Laplacian(graph, Grounding.none(graph.nodeCount()));
            return (x, y) -> laplacian.multiply(job, x, y);
        }

        @Override
        public double energy(Job job, double[] x) {
            double[] sum = {0};
            graph.forEachEdge(job, (source, target, weight) -> {
                double drop = x[source] - x[target];
                sum[0] += weight * drop * drop;
            });
            return sum[0];
        }

        @Override
        public void forEachCrossing(Job job, int[] positions, Crossings crossings) {
            graph.forEachEdge(
                    job,
                    (source, target, weight) -> crossings.add(
                            Math.min(positions[source], positions[target]),
                            Math.max(positions[source], positions[target]),
                            weight));
        }

        @Override
        public Graph standIn(Job job, long seed) {
            return Preconditioning.isDense(graph) ? Preconditioning.sparsifier(job, graph, seed) : graph;
        }
    }

    /** A co-occurrence graph. */
    record Implied(Cooccurrence graph) implements Network {
        @Override
        public double[] degrees() {
            return graph.degrees();
        }

        @Override
        public int unitExponent() {
            return graph.unitExponent();
        }

        @Override
        public ConjugateGradients.Operator laplacian(Job job) {
            Grounding none = Grounding.none(graph.nodeCount());
            return (x, y) -> graph.multiply(job, none, x, y);
        }

        @Override
        public double energy(Job job, double[] x) {
            return graph.energyOf(job, x);
        }

        /** Between two neighbours in the order, a group adds the product of its weights on both sides. */
        @Override
        public void forEachCrossing(Job job, int[] positions, Crossings crossings) {
            Groups groups = graph.groups();
            for (int group = 0; group < groups.count(); group++) {
                job.tick(group);
                int[] places = new int[groups.size(group)];
                int[] order = new int[places.length];
                for (int i = 0; i < places.length; i++) {
                    places[i] = positions[groups.members(group).get(i)];
                    order[i] = i;
                }
                IntArrays.radixSort(places, order);
                double[] after = new double[places.length];
                for (int i = places.length - 2; i >= 0; i--) {
                    after[i] = after[i + 1] + groups.weights(group).get(order[i + 1]);
                }
                double before = 0;
                for (int i = 0; i < places.length - 1; i++) {
                    before += groups.weights(group).get(order[i]);
                    crossings.add(places[i], places[i + 1], before / groups.total(group) * after[i]);
                }
            }
        }

        @Override
        public Graph standIn(Job job, long seed) {
            return UnlistedSparsifier.sparsify(job.part(0, 0.2), graph, Preconditioning.uncertified(seed))
                    .graph();
        }
    }
}
