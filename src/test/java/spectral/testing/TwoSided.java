package spectral.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Job;
import spectral.operator.Cooccurrence;
import spectral.operator.Memberships;
import spectral.operator.Similarity;
import spectral.testing.TestGraph.Edge;

/** Memberships as a plain list: an edge runs from a member to a group, and a node may be both. */
public record TwoSided(int nodeCount, List<Edge> memberships) {
    public TwoSided(int nodeCount) {
        this(nodeCount, new ArrayList<>());
    }

    /** The groups come after the members. Weights are spread evenly over that many orders of magnitude. */
    public static TwoSided random(int members, int groups, int groupsEach, double orders, long seed) {
        Random random = new Random(seed);
        TwoSided graph = new TwoSided(members + groups);
        for (int i = 0; i < members * groupsEach; i++) {
            graph.add(
                    i / groupsEach,
                    members + (int) Math.pow(groups + 1, random.nextDouble()) - 1,
                    Math.pow(10, -orders * random.nextDouble()));
        }
        return graph;
    }

    public TwoSided add(int member, int group, double weight) {
        memberships.add(new Edge(member, group, weight));
        return this;
    }

    public TwoSided reversed() {
        return new TwoSided(
                nodeCount,
                memberships.stream()
                        .map(e -> new Edge(e.target(), e.source(), e.weight()))
                        .toList());
    }

    /** Every pair, by the definition, on all the nodes. */
    public TestGraph project(String similarity) {
        Map<Integer, SortedMap<Integer, Double>> groups = new TreeMap<>();
        memberships.stream()
                .filter(edge -> edge.weight() > 0)
                .forEach(edge -> groups.computeIfAbsent(edge.target(), group -> new TreeMap<>())
                        .merge(edge.source(), edge.weight(), Double::sum));
        double[] squares = new double[nodeCount];
        double[][] sums = new double[nodeCount][];
        for (SortedMap<Integer, Double> group : groups.values()) {
            int[] members = group.keySet().stream().mapToInt(member -> member).toArray();
            double[] weights =
                    group.values().stream().mapToDouble(weight -> weight).toArray();
            for (int i = 0; i < members.length; i++) {
                squares[members[i]] += weights[i] * weights[i];
                sums[members[i]] = sums[members[i]] == null ? new double[nodeCount] : sums[members[i]];
                for (int j = i + 1; j < members.length; j++) {
                    sums[members[i]][members[j]] +=
                            weights[i] * weights[j] / (similarity.equals("NEWMAN") ? members.length - 1 : 1);
                }
            }
        }
        TestGraph pairs = new TestGraph(nodeCount);
        for (int u = 0; u < nodeCount; u++) {
            for (int v = u + 1; v < nodeCount && sums[u] != null; v++) {
                double sum = sums[u][v];
                pairs.add(
                        u,
                        v,
                        sum > 0 && similarity.equals("COSINE")
                                ? sum / Math.sqrt(squares[u]) / Math.sqrt(squares[v])
                                : sum);
            }
        }
        return pairs;
    }

    /** On all the nodes too. */
    public Cooccurrence build(Job job, String similarity) {
        EdgeList list = new EdgeList(job.arena());
        memberships.forEach(edge -> list.add(edge.source(), edge.target(), edge.weight()));
        BitSet all = new BitSet();
        all.set(0, nodeCount);
        return Memberships.of(job, nodeCount, List.of(list), false, Aggregation.SUM)
                .project(job, all, Similarity.valueOf(similarity));
    }

    @Override
    public String toString() {
        return memberships.size() + " memberships";
    }

    /** Each member's score for these sources by the definition, from a dense solve, and 0 at the sources. */
    public double[] recommendations(double[] sources, double regularization, double shrinkage, double penalty) {
        DMatrixRMaj x = new DMatrixRMaj(nodeCount, nodeCount);
        double[] groupTotals = new double[nodeCount];
        double[] totals = new double[nodeCount];
        for (Edge edge : memberships) {
            groupTotals[edge.target()] += edge.weight();
            totals[edge.source()] += edge.weight();
        }
        double constant = shrinkage
                * Arrays.stream(totals).sum()
                / memberships.stream()
                        .filter(edge -> edge.weight() > 0)
                        .map(edge -> List.of(edge.source(), edge.target()))
                        .distinct()
                        .count();
        double[] ridges = Arrays.stream(totals)
                .map(total -> regularization * total + constant)
                .toArray();
        // Scaled by the ridges' roots, the system is well conditioned at any spread of weights.
        memberships.forEach(edge -> x.add(
                edge.target(),
                edge.source(),
                edge.weight() / Math.sqrt(groupTotals[edge.target()]) / Math.sqrt(ridges[edge.source()])));
        DMatrixRMaj system = CommonOps_DDRM.multTransA(x, x, null);
        DMatrixRMaj demands = new DMatrixRMaj(nodeCount, 1);
        for (int node = 0; node < nodeCount; node++) {
            system.add(node, node, 1);
            demands.set(node, totals[node] == 0 ? 0 : sources[node] / Math.sqrt(ridges[node]));
        }
        DMatrixRMaj y = new DMatrixRMaj(nodeCount, 1);
        CommonOps_DDRM.solve(system, demands, y);
        return IntStream.range(0, nodeCount)
                .mapToDouble(node -> sources[node] > 0 || totals[node] == 0
                        ? 0
                        : -Math.sqrt(ridges[node]) * Math.pow(totals[node], -penalty) * y.get(node))
                .toArray();
    }

    /** For a store: each membership as an edge from its member. */
    public TestGraph asEdges() {
        return new TestGraph(nodeCount, memberships);
    }
}
