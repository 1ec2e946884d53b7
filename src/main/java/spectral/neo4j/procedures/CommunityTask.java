package spectral.neo4j.procedures;

import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import spectral.community.Communities;
import spectral.community.CommunitySearch;
import spectral.community.SeedLists;
import spectral.graph.Job;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.NodeAnalysis;
import spectral.neo4j.call.NodeMutation;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.store.PropertyWriter;

/**
 * The keys and the computing that {@code spectral.communities} and {@code spectral.refine} share. The second requires
 * seeds, and has one level.
 */
record CommunityTask(@Nullable String seedProperty, boolean requiresSeeds, Communities.Options options)
        implements NodeAnalysis.Task<CommunityTask.Found> {
    private static final GraphNeeds NEEDS =
            GraphNeeds.of(GraphNeeds.Ability.POSITIVE_WEIGHTS).withLoops();

    static final NodeAnalysis<Found> COMMUNITIES = new NodeAnalysis<>(
            "spectral.communities",
            NEEDS.preferringFull(),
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
    record Found(Communities communities, CommunityTask task) {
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
        SeedProperty property = seedProperty == null ? null : new SeedProperty(seedProperty);
        SeedLists seeds =
                property == null ? SeedLists.none(call.nodeCount()) : property.read(call.properties(), requiresSeeds);
        LongSupplier firstFreeId = () -> property == null ? 0 : property.firstFreeId(call.properties());
        return call.compute(job -> {
            try (Job scratch = job.scope()) {
                CommunitySearch search = new CommunitySearch(
                        scratch, call.operator(), call.input().loops(), options);
                return new Found(
                        requiresSeeds ? search.polish(seeds, firstFreeId) : search.find(seeds, firstFreeId), this);
            }
        });
    }

    @Override
    public NodeAnalysis.Output<Found> storedOutput(AnalysisConfig config) {
        String property = config.writeProperty();
        return (call, found) -> {
            PropertyWriter.NodeValue values =
                    node -> CallOutput.storable(options.keepsLists() ? found.allIds(node) : found.finestId(node));
            // refine counts every node in propertiesWritten.
            return requiresSeeds
                    ? call.output().writeToNodes(property, values)
                    : call.output().writeToNodesWhereChanged(property, values);
        };
    }

    private static CommunityTask readRefine(AnalysisConfig config) {
        return new CommunityTask(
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
