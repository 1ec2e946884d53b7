package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.community.Communities;
import spectral.community.CommunitySearch;
import spectral.community.SeedLists;
import spectral.graph.Job;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.Needs;
import spectral.neo4j.store.SeedProperty;

/** The keys and the computing that {@code spectral.communities} and {@code spectral.refine} share. The second requires seeds, and has one level. */
record CommunityTask(@Nullable String seedProperty, boolean requiresSeeds, Communities.Options options) {
    private static final Needs NEEDS = Needs.of(Needs.Ability.POSITIVE_WEIGHTS).withLoops();
    private static final List<String> REFINE_KEYS = List.of("seedProperty", "gamma", "maxIterations");
    private static final List<String> KEYS = Stream.concat(
                    REFINE_KEYS.stream(), Stream.of("maxCommunitySize", "includeIntermediateCommunities", "minGain"))
            .toList();

    /** What a procedure does with the communities. */
    interface Delivery<R> {
        Stream<R> of(Analysis analysis, Communities found, CommunityTask task);
    }

    static <R> Stream<R> run(ProcedureContext context, String name, Map<String, Object> map, Delivery<R> delivery) {
        AnalysisConfig config = configOf(name, map);
        return read(config, name).run(context, name, config, delivery);
    }

    /** {@code outputKey} is the key that names the property. */
    static <R> Stream<R> add(
            ProcedureContext context,
            String name,
            Map<String, Object> map,
            String outputKey,
            NodeOutput.Row<Communities, R> row) {
        AnalysisConfig config = configOf(name, map, outputKey);
        CommunityTask task = read(config, name);
        NodeOutput output = NodeOutput.read(context, config, outputKey);
        return task.run(
                context,
                name,
                config,
                (analysis, found, same) ->
                        Stream.of(row.of(analysis.facts(), found, output.addCommunities(analysis, task, found))));
    }

    private static boolean refines(String procedure) {
        return procedure.startsWith("spectral.refine.");
    }

    private static AnalysisConfig configOf(String procedure, Map<String, Object> map, String... outputKeys) {
        return refines(procedure)
                ? AnalysisConfig.read(map, NEEDS, REFINE_KEYS, outputKeys)
                : AnalysisConfig.read(map, NEEDS.preferringFull(), KEYS, outputKeys);
    }

    private static CommunityTask read(AnalysisConfig config, String procedure) {
        ConfigReader reader = config.reader();
        String seeds = refines(procedure)
                ? config.requiredName("seedProperty", "the node property that holds the communities to polish")
                : reader.name("seedProperty");
        double gamma = notNegative(reader, "gamma", 1);
        int rounds = config.maxIterations(10);
        if (refines(procedure)) {
            return new CommunityTask(
                    seeds,
                    true,
                    Communities.Options.flat(gamma, rounds, config.run().seed()));
        }
        Long limit = reader.integer("maxCommunitySize", 1);
        return new CommunityTask(
                seeds,
                false,
                new Communities.Options(
                        gamma,
                        rounds,
                        config.run().seed(),
                        (int) Math.min(Communities.Options.NO_LIMIT, limit == null ? Long.MAX_VALUE : limit),
                        notNegative(reader, "minGain", Communities.Options.MIN_GAIN),
                        reader.flag("includeIntermediateCommunities", false)));
    }

    private static double notNegative(ConfigReader reader, String key, double fallback) {
        return reader.number(
                key, "a finite number of at least 0", value -> value >= 0 && Double.isFinite(value), fallback);
    }

    private <R> Stream<R> run(ProcedureContext context, String name, AnalysisConfig config, Delivery<R> delivery) {
        try (Analysis analysis = new Analysis(context, name, config)) {
            SeedProperty property = seedProperty == null ? null : new SeedProperty(seedProperty);
            SeedLists seeds =
                    property == null ? SeedLists.none(analysis.nodeCount()) : analysis.seeds(property, requiresSeeds);
            LongSupplier firstFreeId = () -> property == null ? 0 : analysis.firstFreeId(property);
            Communities found = analysis.call().compute(job -> {
                try (Job scratch = job.scope()) {
                    CommunitySearch search =
                            new CommunitySearch(scratch, analysis.operator(), analysis.loops(), options);
                    return requiresSeeds ? search.polish(seeds, firstFreeId) : search.find(seeds, firstFreeId);
                }
            });
            return delivery.of(analysis, found, this);
        }
    }
}
