package spectral.neo4j.call;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.community.Communities;
import spectral.graph.Job;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.MutateConfig;
import spectral.neo4j.gds.CatalogWriter;

/** A property that a {@code mutate} procedure is to add to the nodes of a GDS graph. */
@Internal
public record NodeMutation(CatalogWriter writer, String property) {
    /** Refuses a name that is taken, before any work is done. */
    static NodeMutation read(CallContext context, AnalysisConfig config) {
        CatalogWriter writer = context.catalogSource(config.graph()).writer();
        String property = MutateConfig.readNodeProperty(config.reader());
        writer.requireNewNodeProperty(property);
        return new NodeMutation(writer, property);
    }

    public Analysis.Written addScores(Analysis analysis, double[] scores) {
        return add(
                analysis,
                0,
                job -> writer.addScores(job, property, analysis.input().nodeIds(), scores));
    }

    /** {@code asLists} gives each node all its communities, and not only the finest. */
    public Analysis.Written addCommunities(
            Analysis analysis, @Nullable String seedProperty, Communities communities, boolean asLists) {
        return add(
                analysis,
                0,
                job -> writer.addCommunities(
                        job, property, seedProperty, analysis.input().nodeIds(), communities::idsOf, asLists));
    }

    public Analysis.Written addLabels(Analysis analysis, String seedProperty, long[] labels) {
        return add(
                analysis,
                0,
                job -> writer.addLabels(
                        job, property, seedProperty, analysis.input().nodeIds(), labels));
    }

    public Analysis.Written addVectors(Analysis analysis, int dimension, CatalogWriter.Vectors vectors) {
        return add(
                analysis,
                dimension,
                job -> writer.addVectors(
                        job, property, dimension, analysis.input().nodeIds(), vectors));
    }

    private Analysis.Written add(Analysis analysis, int dimension, Consumer<Job> adding) {
        long millis = analysis.call().mutate(writer.heapBytesForVectors(analysis.nodeCount(), dimension), adding);
        return new Analysis.Written(writer.selectedNodeCount(), millis);
    }
}
