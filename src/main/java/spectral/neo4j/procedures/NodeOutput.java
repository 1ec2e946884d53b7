package spectral.neo4j.procedures;

import org.neo4j.values.storable.Values;
import spectral.community.Communities;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.MutateConfig;
import spectral.neo4j.store.PropertyWriter;

/** Where a value for each node goes: to a stored property, or to one of a GDS graph. */
interface NodeOutput {
    Analysis.Written addScores(Analysis analysis, double[] scores);

    Analysis.Written addCommunities(Analysis analysis, CommunityTask task, Communities communities);

    /** {@code key} is the one that names the property, which says where it goes. */
    static NodeOutput read(ProcedureContext context, AnalysisConfig config, String key) {
        return key.equals(MutateConfig.PROPERTY)
                ? NodeMutation.read(context, config)
                : new Stored(config.writeProperty());
    }

    /** Makes a procedure's row once its output is complete. */
    interface Row<T, R> {
        R of(Summary.Facts facts, T result, Analysis.Written written);
    }

    /** A property in the store. */
    record Stored(String property) implements NodeOutput {
        @Override
        public Analysis.Written addScores(Analysis analysis, double[] scores) {
            return analysis.writeToNodes(property, node -> Values.doubleValue(scores[node]));
        }

        @Override
        public Analysis.Written addCommunities(Analysis analysis, CommunityTask task, Communities communities) {
            PropertyWriter.NodeValue values = node -> task.options().keepsLists()
                    ? Values.longArray(communities.idsOf(node))
                    : Values.longValue(communities.idsOf(node)[0]);
            // As released, refine counts every node in propertiesWritten.
            return task.requiresSeeds()
                    ? analysis.writeToNodes(property, values)
                    : analysis.writeToNodesWhereChanged(property, values);
        }
    }
}
