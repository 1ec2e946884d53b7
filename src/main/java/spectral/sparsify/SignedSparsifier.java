package spectral.sparsify;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.stream.IntStream;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SignedGraph;
import spectral.graph.SpanningForest;
import spectral.resistance.SamplingScores;

/**
 * Sparsifies a signed graph: edges are scored on its cover, an edge's two copies stay or go together, the absolute degrees are
 * matched, and the cover is certified. So ε holds for the signed energy and for the absolute weights. The result is the cover of
 * a signed graph, in the job's arena.
 */
public final class SignedSparsifier {
    private SignedSparsifier() {}

    /** Adds a sample's folded edges to two lists: those that were sure to be kept, and the others. */
    private interface Folded {
        void draw(Job job, double rate, long seed, EdgeList certain, EdgeList sampled);
    }

    /** By the default method, whose rounding is balanced over the folded edges. */
    public static Sparsifier sparsify(Job job, SignedGraph graph, SparsifyOptions options) {
        return run(job, graph, options, (scope, cover, forest, seed) -> {
            SamplingScores scores = SamplingScores.of(scope, cover, forest, seed);
            Graph leading = graph.leadingCopies(scope);
            ScoreSampler sampler =
                    new ScoreSampler(scope, new PriorSample(leading, leading, degrees(graph), true), scores);
            return finishing(graph, forest, sampler::drawInto);
        });
    }

    /** By any method for plain graphs. Its sample of the cover decides by the leading copies. */
    public static Sparsifier sparsify(
            Job job, SignedGraph graph, SparsifyOptions options, Sparsification.Method method) {
        return run(job, graph, options, (scope, cover, forest, seed) -> {
            Sampler sampler = method.prepare(scope, cover, forest, seed);
            return finishing(graph, forest, (own, rate, drawSeed, certain, sampled) -> {
                try (Graph sample = sampler.draw(own, rate, drawSeed)) {
                    sample.forEachEdge(own, (source, target, weight) -> {
                        if (SignedGraph.leads(source)) {
                            add(
                                    Math.abs(weight / cover.weightBetween(source, target) - 1) < 1e-6
                                            ? certain
                                            : sampled,
                                    SignedGraph.foldCopy(source, target),
                                    weight);
                        }
                    });
                }
            });
        });
    }

    private static Sparsifier run(Job job, SignedGraph graph, SparsifyOptions options, Sparsification.Method method) {
        if (!(options.goal() instanceof Goal.MaxEdges size)) {
            return Sparsification.run(job, graph.cover(), options, method);
        }
        Sparsification.requireRoom(
                size, mirrored(SpanningForest.of(job, graph.cover()), graph).size() / 2);
        Goal ofCover = new Goal.MaxEdges(2 * Math.min(size.edges(), graph.edgeCount()));
        return Sparsification.run(
                job, graph.cover(), new SparsifyOptions(ofCover, options.certify(), options.seed()), method);
    }

    private static Sampler finishing(SignedGraph graph, SpanningForest ofCover, Folded folded) {
        SpanningForest forest = mirrored(ofCover, graph);
        double[] degrees = degrees(graph);
        return new Sampler() {
            @Override
            public Graph draw(Job job, double rate, long seed) {
                try (EdgeList certain = new EdgeList(job.arena());
                        EdgeList sampled = new EdgeList(job.arena())) {
                    folded.draw(job, rate, seed, certain, sampled);
                    reconnect(job, graph, forest, certain, sampled);
                    DegreeMatching.match(job, certain, sampled, degrees);
                    return GraphBuilder.like(
                            job, graph.cover(), List.of(unfolded(job, certain), unfolded(job, sampled)));
                }
            }

            /** That would part the copies. */
            @Override
            public boolean mayBeThinned() {
                return false;
            }
        };
    }

    private static void reconnect(
            Job job, SignedGraph graph, SpanningForest forest, EdgeList certain, EdgeList sampled) {
        try (Job scratch = job.scope()) {
            EdgeList repairs = new EdgeList(scratch.arena());
            ForestRepair.reconnect(
                    job,
                    graph.cover().nodeCount(),
                    forest,
                    List.of(unfolded(scratch, certain), unfolded(scratch, sampled)),
                    repairs);
            LongSet added = new LongOpenHashSet();
            for (long edge = 0; edge < repairs.size(); edge++) {
                long pair = SignedGraph.foldCopy(repairs.source(edge), repairs.target(edge));
                if (added.add(pair)) {
                    add(sampled, pair, repairs.weight(edge));
                }
            }
        }
    }

    /** Both copies of the fewest edges that keep the cover's components, heaviest first. */
    private static SpanningForest mirrored(SpanningForest forest, SignedGraph graph) {
        Components components = new Components(graph.cover().nodeCount());
        int[] chosen = IntStream.range(0, forest.size())
                .filter(edge -> {
                    boolean joins = components.join(forest.sources()[edge], forest.targets()[edge]);
                    components.join(forest.sources()[edge] ^ 1, forest.targets()[edge] ^ 1);
                    return joins;
                })
                .toArray();
        return new SpanningForest(
                IntStream.range(0, 2 * chosen.length)
                        .map(at -> forest.sources()[chosen[at / 2]] ^ (at % 2))
                        .toArray(),
                IntStream.range(0, 2 * chosen.length)
                        .map(at -> forest.targets()[chosen[at / 2]] ^ (at % 2))
                        .toArray(),
                IntStream.range(0, 2 * chosen.length)
                        .mapToDouble(at -> forest.weights()[chosen[at / 2]])
                        .toArray());
    }

    private static EdgeList unfolded(Job job, EdgeList folded) {
        EdgeList copies = new EdgeList(job.arena(), 2 * folded.size());
        Graph.Edges unfolding = SignedGraph.unfolding(copies::add);
        for (long edge = 0; edge < folded.size(); edge++) {
            unfolding.visit(folded.source(edge), folded.target(edge), folded.weight(edge));
        }
        return copies;
    }

    private static double[] degrees(SignedGraph graph) {
        return IntStream.range(0, graph.nodeCount())
                .mapToDouble(node -> graph.cover().degree(2 * node))
                .toArray();
    }

    private static void add(EdgeList list, long pair, double weight) {
        list.add(Pairs.first(pair), Pairs.second(pair), weight);
    }
}
