package spectral.neo4j.procedures;

import it.unimi.dsi.fastutil.longs.Long2LongMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import spectral.community.Communities;
import spectral.community.CommunitySearch;
import spectral.community.FreeIds;
import spectral.community.SeedLists;
import spectral.graph.Job;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.NodeAnalysis;
import spectral.neo4j.call.NodeMutation;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.store.PropertyWriter;

/**
 * The keys and the computing that {@code spectral.communities} and {@code spectral.refine} share. The second requires
 * seeds, and has one level.
 */
record CommunityTask(
        GraphConfig graph,
        @Nullable String writeProperty,
        @Nullable String seedProperty,
        boolean requiresSeeds,
        Communities.Options options)
        implements NodeAnalysis.Task<CommunityTask.Found> {
    private static final GraphNeeds NEEDS =
            GraphNeeds.of(GraphNeeds.Ability.POSITIVE_WEIGHTS).withLoops();

    static final NodeAnalysis<Found> COMMUNITIES = new NodeAnalysis<>(
            "spectral.communities",
            NEEDS.preferring(GraphNeeds.Maintained.FULL),
            List.of(
                    "seedProperty",
                    "gamma",
                    "maxIterations",
                    "maxCommunitySize",
                    "includeIntermediateCommunities",
                    "minGain"),
            CommunityTask::readCommunities);
    static final NodeAnalysis<Found> REFINE = new NodeAnalysis<>(
            "spectral.refine", NEEDS, List.of("seedProperty", "gamma", "maxIterations"), CommunityTask::readRefine);

    /** The communities, with the task that says how they are delivered. */
    record Found(Communities communities, long[] changedIds, CommunityTask task) {
        long finestId(int node) {
            return communities.idsOf(node)[0];
        }

        /** Finest first, or null unless they were asked for. */
        long @Nullable [] allIds(int node) {
            return task.options.keepsLists() ? communities.idsOf(node) : null;
        }
    }

    static CallOutput.Written mutate(NodeMutation property, Call call, Found found) {
        return property.addCommunities(
                call, found.task.seedProperty, found.communities, found.task.options.keepsLists());
    }

    @Override
    public Found run(Call call) {
        SeedLists seeds = seedProperty == null
                ? SeedLists.none(call.nodeCount())
                : new SeedProperty(seedProperty).read(call.properties(), requiresSeeds);
        String compared = seedProperty == null ? writeProperty : seedProperty;
        LastCommunities earlier = compared == null || requiresSeeds ? null : LastCommunities.of(call, graph, compared);
        Long2LongMap last = earlier == null ? null : earlier.read();
        FreeIds free = new HeldIds(call, seedProperty, writeProperty, seeds).scan();
        Communities found = call.compute(job -> {
            try (Job scratch = job.scope()) {
                CommunitySearch search = new CommunitySearch(
                        scratch, call.operator(), call.input().loops(), options);
                return requiresSeeds ? search.polish(seeds, free) : search.find(seeds, free);
            }
        });
        return new Found(
                found,
                earlier == null || last == null
                        ? found.changedIds()
                        : earlier.changedSince(last, idsOf(found, options.keepsLists() || seeds.isNested()), seeds),
                this);
    }

    @Override
    public NodeAnalysis.Output<Found> storedOutput(AnalysisConfig config) {
        String property = config.writeProperty();
        return (call, found) -> {
            PropertyWriter.NodeValue values =
                    node -> CallOutput.storable(options.keepsLists() ? found.allIds(node) : found.finestId(node));
            // refine counts every node in propertiesWritten.
            CallOutput.Written written = requiresSeeds
                    ? call.output().writeToNodes(property, values)
                    : call.output().writeToNodesWhereChanged(property, values);
            LastCommunities.of(call, graph, property).save(idsOf(found.communities, options.keepsLists()));
            return written;
        };
    }

    private static IntFunction<long[]> idsOf(Communities communities, boolean allLevels) {
        return node -> allLevels ? communities.idsOf(node) : Arrays.copyOf(communities.idsOf(node), 1);
    }

    private static @Nullable String writeProperty(AnalysisConfig config) {
        return config.reader().has(AnalysisConfig.WRITE_PROPERTY) ? config.writeProperty() : null;
    }

    private static CommunityTask readRefine(AnalysisConfig config) {
        return new CommunityTask(
                config.graph(),
                writeProperty(config),
                config.requiredName("seedProperty", "the node property that holds the communities to polish"),
                true,
                Communities.Options.flat(
                        notNegative(config.reader(), "gamma", 1),
                        config.maxIterations(10),
                        config.run().seed()));
    }

    private static CommunityTask readCommunities(AnalysisConfig config) {
        ConfigReader reader = config.reader();
        Long limit = reader.integer("maxCommunitySize", 1);
        return new CommunityTask(
                config.graph(),
                writeProperty(config),
                reader.name("seedProperty"),
                false,
                new Communities.Options(
                        notNegative(reader, "gamma", 1),
                        config.maxIterations(10),
                        config.run().seed(),
                        (int) Math.min(Communities.Options.NO_LIMIT, limit == null ? Long.MAX_VALUE : limit),
                        notNegative(reader, "minGain", Communities.Options.MIN_GAIN),
                        reader.flag("includeIntermediateCommunities", false)));
    }

    private static double notNegative(ConfigReader reader, String key, double fallback) {
        return reader.number(
                key, "a finite number of at least 0", value -> value >= 0 && Double.isFinite(value), fallback);
    }
}
