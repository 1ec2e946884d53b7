package spectral.neo4j.maintain;

import org.jspecify.annotations.Nullable;
import spectral.neo4j.config.MaintainConfig;

/** What one worker keeps from one build to the next. It has a feed if the graph is held. */
public record WorkerContext(
        HostDatabase environment,
        Definition definition,
        CommitWatch watch,
        @Nullable GraphFeed feed,
        PublishedSparsifier published,
        Revisions revisions,
        StatusFigures figures) {
    public MaintainConfig config() {
        return watch.config();
    }
}
