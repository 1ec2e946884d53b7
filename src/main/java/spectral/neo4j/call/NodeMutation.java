package spectral.neo4j.call;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spectral.community.Communities;
import spectral.graph.Job;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.MutateConfig;
import spectral.neo4j.gds.CatalogWriter;

/** A property that a {@code mutate} procedure is to add to the nodes of a GDS graph. */
public record NodeMutation(CatalogWriter writer, String property, AnalysisConfig config) {
    /** Refuses a name that is taken, before any work is done. */
    static NodeMutation read(CallContext context, AnalysisConfig config) {
        CatalogWriter writer = context.catalogSource(config.graph()).writer();
        String property = MutateConfig.readNodeProperty(config.reader());
        writer.requireNewNodeProperty(property);
        return new NodeMutation(writer, property, config);
    }

    public CallOutput.Written addScores(Call call, double[] scores) {
        return add(call, 0, job -> writer.addScores(job, property, call.input().nodeIds(), scores));
    }

    /** {@code asLists} gives each node all its communities, and not only the finest. */
    public CallOutput.Written addCommunities(
            Call call, @Nullable String seedProperty, Communities communities, boolean asLists) {
        return add(
                call,
                0,
                job -> writer.addCommunities(
                        job, property, seedProperty, call.input().nodeIds(), communities::idsOf, asLists));
    }

    public CallOutput.Written addLabels(Call call, String seedProperty, long[] labels) {
        return add(
                call,
                0,
                job -> writer.addLabels(
                        job, property, seedProperty, call.input().nodeIds(), labels));
    }

    public CallOutput.Written addVectors(Call call, int dimension, CatalogWriter.Vectors vectors) {
        return add(
                call,
                dimension,
                job -> writer.addVectors(job, property, dimension, call.input().nodeIds(), vectors));
    }

    private CallOutput.Written add(Call call, int dimension, Consumer<Job> adding) {
        long millis = call.output().mutate(writer.heapBytesForVectors(call.nodeCount(), dimension), adding);
        return new CallOutput.Written(writer.selectedNodeCount(), millis);
    }
}
