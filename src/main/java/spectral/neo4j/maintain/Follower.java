package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.neo4j.config.MaintainConfig;
import spectral.sketch.EdgeUpdates;

/** What one method keeps of a changing graph. Its memory is in the arena of the job that it was made with. */
sealed interface Follower extends EdgeUpdates permits SketchFollower, BundleFollower {
    /** Sums up relationships, to tell whether the follower stands for just those. */
    record Audit(EdgeUpdates relationships, BooleanSupplier matches) {}

    static Follower of(Job job, MaintainConfig config) {
        return switch (config.method()) {
            case SKETCH ->
                new SketchFollower(job, config.epsilon(), config.run().seed());
            case BUNDLE ->
                new BundleFollower(job, config.epsilon(), config.run().seed());
        };
    }

    /** The sparsifier of the graph as it is now, in the arena of {@code owner}. */
    Graph sparsifier(Job owner);

    Audit newAudit();

    void write(DataOutput out) throws IOException;

    void read(int nodeCount, DataInput in) throws IOException;
}
