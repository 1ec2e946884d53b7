package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.analysis.Communities;
import spectral.analysis.Refinement;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.Needs;
import spectral.neo4j.store.SeedProperty;

/** The keys and the computing that {@code spectral.communities} and {@code spectral.refine} share. The second requires seeds. */
record CommunityTask(@Nullable String seedProperty, boolean requiresSeeds, Refinement.Options options) {
    private static final Needs NEEDS = Needs.of(Needs.Ability.POSITIVE_WEIGHTS).withLoops();
    private static final List<String> KEYS = List.of("seedProperty", "gamma", "maxIterations");

    /** What a procedure does with the communities. */
    interface Delivery<R> {
        Stream<R> of(Analysis analysis, Refinement found);
    }

    static <R> Stream<R> run(ProcedureContext context, String name, Map<String, Object> map, Delivery<R> delivery) {
        AnalysisConfig config = AnalysisConfig.read(map, needsOf(name), KEYS);
        return read(config, name).run(context, name, config, delivery);
    }

    /** {@code outputKey} is the key that names the property. */
    static <R> Stream<R> add(
            ProcedureContext context,
            String name,
            Map<String, Object> map,
            String outputKey,
            NodeOutput.Row<Refinement, R> row) {
        AnalysisConfig config = AnalysisConfig.read(map, needsOf(name), KEYS, outputKey);
        CommunityTask task = read(config, name);
        NodeOutput output = NodeOutput.read(context, config, outputKey);
        return task.run(
                context,
                name,
                config,
                (analysis, found) ->
                        Stream.of(row.of(analysis.facts(), found, output.addCommunities(analysis, task, found.ids()))));
    }

    private static boolean refines(String procedure) {
        return procedure.startsWith("spectral.refine.");
    }

    private static Needs needsOf(String procedure) {
        return refines(procedure) ? NEEDS : NEEDS.preferringFull();
    }

    private static CommunityTask read(AnalysisConfig config, String procedure) {
        boolean refines = refines(procedure);
        return new CommunityTask(
                refines
                        ? config.requiredName("seedProperty", "the node property that holds the communities to polish")
                        : config.reader().name("seedProperty"),
                refines,
                new Refinement.Options(
                        config.reader()
                                .number(
                                        "gamma",
                                        "a finite number of at least 0",
                                        gamma -> gamma >= 0 && Double.isFinite(gamma),
                                        1),
                        config.maxIterations(10),
                        config.run().seed()));
    }

    private <R> Stream<R> run(ProcedureContext context, String name, AnalysisConfig config, Delivery<R> delivery) {
        try (Analysis analysis = new Analysis(context, name, config)) {
            SeedProperty property = seedProperty == null ? null : new SeedProperty(seedProperty);
            Refinement.Seeds seeds = property == null
                    ? SeedProperty.none(analysis.nodeCount())
                    : analysis.seeds(property, requiresSeeds);
            Communities communities = new Communities(
                    analysis.operator(), analysis.loops(), () -> property == null ? 0 : analysis.firstFreeId(property));
            return delivery.of(analysis, analysis.call().compute(job -> communities.find(job, seeds, options)));
        }
    }
}
