package spectral.neo4j.config;

import spectral.bundle.BundleSparsifier;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.neo4j.config.GraphNeeds.Ability;
import spectral.operator.GraphOperator;
import spectral.operator.SignedOperator;
import spectral.operator.WithEdgeList;
import spectral.sketch.SketchSparsifier;
import spectral.sketch.heavy.HeavyHittersSparsifier;
import spectral.sparsify.Goal;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.SignedSparsifier;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;
import spectral.sparsify.SpineSparsifier;
import spectral.sparsify.StreamingSparsifier;

/** The values of {@code method}, and what each runs. */
public enum SparsifyMethod {
    RESISTANCE("resistance"),
    SPINE("spine"),
    STREAMING("streaming"),
    SKETCH("sketch"),
    HEAVY_HITTERS("heavyHitters"),
    BUNDLE("bundle");

    private final String spelling;

    SparsifyMethod(String spelling) {
        this.spelling = spelling;
    }

    public Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        return switch (this) {
            case RESISTANCE -> ResistanceSparsifier.sparsify(job, graph, options);
            case SPINE -> SpineSparsifier.sparsify(job, graph, options);
            case STREAMING -> StreamingSparsifier.sparsify(job, EdgeStream.of(graph), options);
            case SKETCH -> SketchSparsifier.sparsify(job, graph, options);
            case HEAVY_HITTERS -> HeavyHittersSparsifier.sparsify(job, graph, options);
            case BUNDLE -> BundleSparsifier.sparsify(job, graph, options);
        };
    }

    /** The result is the cover of a signed graph. */
    public Sparsifier sparsify(Job job, SignedGraph graph, SparsifyOptions options) {
        return switch (this) {
            case RESISTANCE -> SignedSparsifier.sparsify(job, graph, options);
            case SKETCH -> SketchSparsifier.sparsify(job, graph, options);
            case HEAVY_HITTERS -> HeavyHittersSparsifier.sparsify(job, graph, options);
            case SPINE, STREAMING, BUNDLE ->
                throw new IllegalArgumentException("The method '" + spelling + "' takes no signed graph.");
        };
    }

    public GraphNeeds needs() {
        return switch (this) {
            case RESISTANCE -> GraphNeeds.NOTHING;
            case SKETCH, HEAVY_HITTERS -> GraphNeeds.ofMethod(spelling, RESISTANCE.spelling, Ability.EDGES);
            case SPINE, STREAMING, BUNDLE ->
                GraphNeeds.ofMethod(spelling, RESISTANCE.spelling, Ability.EDGES, Ability.POSITIVE_WEIGHTS);
        };
    }

    /** The graph must meet the method's needs. */
    public Sparsifier sparsify(Job job, GraphOperator graph, SparsifyOptions options) {
        if (this == RESISTANCE) {
            return ResistanceSparsifier.sparsify(job, graph, options);
        }
        return graph instanceof SignedOperator signed
                ? sparsify(job, signed.signed(), options)
                : sparsify(job, ((WithEdgeList) graph).edges(), options);
    }

    public MemoryEstimate estimate(long nodes, long relationships, Goal goal, int threads) {
        return switch (this) {
            case RESISTANCE, SPINE -> MemoryEstimate.of(nodes, relationships, goal, threads);
            case STREAMING -> StreamingSparsifier.estimate(nodes, relationships, goal, threads);
            case SKETCH -> SketchSparsifier.estimate(nodes, relationships, goal, threads);
            case HEAVY_HITTERS -> HeavyHittersSparsifier.estimate(nodes, relationships, goal, threads);
            case BUNDLE -> BundleSparsifier.estimate(nodes, relationships, goal, threads);
        };
    }

    public String spelling() {
        return spelling;
    }
}
