package spectral.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A graph with negative ties, held as Gremban's double cover: a plain graph on two copies of each node u, 2u and 2u + 1. A
 * positive edge joins like copies and a negative edge unlike ones, twice over. The cover's spectrum is that of the signed
 * Laplacian together with that of the absolute weights, so every plain algorithm serves.
 *
 * <p>Where signed edges must pass through code for positive weights, they are <em>folded</em>: a positive edge runs from its lower
 * end to its higher, and a negative one the other way. The copy of an edge whose lower end is even <em>leads</em>.
 */
public record SignedGraph(Graph cover) {
    /** From true weights of either sign. A pair's positive and negative ones merge apart. Uses up the lists. */
    public static SignedGraph of(Job job, int nodeCount, List<EdgeList> lists, Aggregation aggregation) {
        List<EdgeList> all = new ArrayList<>(lists);
        lists.forEach(list -> all.add(EdgeList.blank(job, list.size())));
        job.forEach(lists.size(), index -> {
            EdgeList list = lists.get(index);
            for (long edge = 0; edge < list.size(); edge++) {
                job.tick(edge);
                int source = 2 * list.source(edge);
                int target = 2 * list.target(edge) + (list.weight(edge) < 0 ? 1 : 0);
                list.set(edge, source, target, Math.abs(list.weight(edge)));
                all.get(lists.size() + index).set(edge, source ^ 1, target ^ 1, list.weight(edge));
            }
        });
        return new SignedGraph(GraphBuilder.fromTrueWeights(job, Math.multiplyExact(2, nodeCount), all, aggregation));
    }

    /** The folded pair of an edge with this weight. */
    public static long fold(int source, int target, double weight) {
        return source < target == weight >= 0 ? Pairs.of(source, target) : Pairs.of(target, source);
    }

    /** The weight of a folded edge, with its sign. */
    public static double signed(long folded, double size) {
        return Pairs.first(folded) < Pairs.second(folded) ? size : -size;
    }

    /** The folded pair of either copy of an edge. */
    public static long foldCopy(int first, int second) {
        return fold(first >> 1, second >> 1, ((first ^ second) & 1) == 0 ? 1 : -1);
    }

    /** The ends of the leading copy of a folded edge, the lower first. */
    public static long leadingCopy(long folded) {
        int first = Pairs.first(folded);
        int second = Pairs.second(folded);
        return first < second ? Pairs.of(2 * first, 2 * second) : Pairs.of(2 * second, 2 * first + 1);
    }

    public static boolean leads(int lowerEnd) {
        return (lowerEnd & 1) == 0;
    }

    /** Takes folded edges, and passes on both copies of each. */
    public static Graph.Edges unfolding(Graph.Edges copies) {
        return (first, second, weight) -> {
            long ends = leadingCopy(Pairs.of(first, second));
            copies.visit(Pairs.first(ends), Pairs.second(ends), weight);
            copies.visit(Pairs.first(ends) ^ 1, Pairs.second(ends) ^ 1, weight);
        };
    }

    /** Demands b as those of the cover, whose potentials then are x at the even copies and −x at the odd ones. */
    public static double[] unfold(double[] demands) {
        return IntStream.range(0, 2 * demands.length)
                .mapToDouble(copy -> copy % 2 == 0 ? demands[copy / 2] : -demands[copy / 2])
                .toArray();
    }

    /** The solution, from the cover's potentials. */
    public static double[] fold(double[] potentials) {
        return IntStream.range(0, potentials.length / 2)
                .mapToDouble(node -> potentials[2 * node] / 2 - potentials[2 * node + 1] / 2)
                .toArray();
    }

    public int nodeCount() {
        return cover.nodeCount() / 2;
    }

    public long edgeCount() {
        return cover.edgeCount() / 2;
    }

    /** Each edge once, on the cover's nodes, in the job's arena. */
    public Graph leadingCopies(Job job) {
        EdgeList edges = new EdgeList(job.arena(), edgeCount());
        cover.forEachEdge(job, (source, target, weight) -> {
            if (leads(source)) {
                edges.add(source, target, weight);
            }
        });
        return GraphBuilder.like(job, cover, List.of(edges));
    }

    /** The same with the weights' signs, which suits it for output alone. */
    public Graph withSigns(Job job) {
        Graph edges = leadingCopies(job);
        edges.reweigh(job, (source, target, weight) -> leads(target) ? weight : -weight);
        return edges;
    }

    /** A graph of unit weights with the components of the absolute weights, in the job's arena. */
    public Graph forest(Job job) {
        Components components = new Components(nodeCount());
        EdgeList links = new EdgeList(job.arena());
        cover.forEachEdge(job, (source, target, weight) -> {
            if (components.count() > 1 && components.join(source >> 1, target >> 1)) {
                links.add(source >> 1, target >> 1, 1);
            }
        });
        return GraphBuilder.inUnit(job, nodeCount(), 0, List.of(links));
    }
}
