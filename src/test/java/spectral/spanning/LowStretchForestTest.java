package spectral.spanning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

class LowStretchForestTest {
    @Example
    void onAGridTheStretchGrowsFarSlowerThanABreadthFirstTrees() {
        double[] small = averageStretches(40);
        double[] large = averageStretches(160);

        assertThat(small[0]).isLessThan(small[1]);
        assertThat(large[0]).isLessThan(large[1] / 2.5);
        // Four times the side: the breadth-first tree's stretch grows with it, and a logarithm by 1.4.
        assertThat(large[1] / small[1]).isGreaterThan(3);
        assertThat(large[0] / small[0]).isLessThan(2);
    }

    @Property(tries = 100, seed = "1", shrinking = ShrinkingMode.OFF)
    void theForestSpansAndEachStretchIsThatOfAWalkAlongIt(@ForAll long seed) {
        TestGraph input = Graphs.chimera(seed);
        Jobs.call(job -> {
            Graph graph = input.build(job);
            RootedForest forest = LowStretchForest.of(job, graph, seed);
            int roots = 0;
            for (int node = 0; node < graph.nodeCount(); node++) {
                int parent = forest.parent(node);
                roots += parent == node ? 1 : 0;
                assertThat(forest.parentWeight(node))
                        .isEqualTo(graph.weightBetween(Math.min(node, parent), Math.max(node, parent)));
            }
            assertThat(roots).isEqualTo(Components.of(job, graph).count());

            Map<List<Integer>, Double> stretches = new HashMap<>();
            Stretches.forEachEdge(job, graph, forest, (source, target, weight, stretch) -> {
                assertThat(stretches.put(List.of(source, target), stretch)).isNull();
                assertThat(stretch).isCloseTo(weight * walk(forest, source, target), withinPercentage(1e-3));
            });
            return assertThat(stretches).hasSize((int) graph.edgeCount());
        });
    }

    private static double walk(RootedForest forest, int source, int target) {
        Map<Integer, Double> aboveSource = new HashMap<>(Map.of(source, 0.0));
        for (int at = source; forest.parent(at) != at; at = forest.parent(at)) {
            aboveSource.put(forest.parent(at), aboveSource.get(at) + 1 / forest.parentWeight(at));
        }
        double length = 0;
        int at = target;
        for (; !aboveSource.containsKey(at); at = forest.parent(at)) {
            length += 1 / forest.parentWeight(at);
        }
        return length + aboveSource.get(at);
    }

    /** Over the low-stretch forest, and over a breadth-first tree from the middle, its best root. */
    private static double[] averageStretches(int side) {
        TestGraph grid = Graphs.grid(side, side);
        return Jobs.call(job -> {
            Graph graph = grid.build(job);
            return new double[] {
                Stretches.total(job, graph, LowStretchForest.of(job, graph, 1)) / grid.size(),
                Stretches.total(job, graph, breadthFirst(job, grid, side * (side / 2) + side / 2)) / grid.size()
            };
        });
    }

    private static RootedForest breadthFirst(Job job, TestGraph graph, int root) {
        Map<Integer, List<Integer>> unvisited = new HashMap<>();
        for (TestGraph.Edge edge : graph.edges()) {
            unvisited.computeIfAbsent(edge.source(), node -> new ArrayList<>()).add(edge.target());
            unvisited.computeIfAbsent(edge.target(), node -> new ArrayList<>()).add(edge.source());
        }
        EdgeList tree = new EdgeList(job.arena());
        Deque<Map.Entry<Integer, List<Integer>>> queue = new ArrayDeque<>();
        queue.add(Map.entry(root, unvisited.remove(root)));
        while (!queue.isEmpty()) {
            Map.Entry<Integer, List<Integer>> next = queue.remove();
            for (int neighbour : next.getValue()) {
                if (unvisited.containsKey(neighbour)) {
                    tree.add(next.getKey(), neighbour, 1);
                    queue.add(Map.entry(neighbour, unvisited.remove(neighbour)));
                }
            }
        }
        return new RootedForest(graph.nodeCount(), tree, node -> node == root);
    }
}
