package spectral.neo4j.maintain.follow;

import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.maintain.commits.Watch;
import spectral.neo4j.maintain.files.Definition;

/** What one worker keeps from one build to the next. It has a feed if the graph is held. */
@Internal
public record WorkerContext(
        Environment environment,
        Definition definition,
        Watch watch,
        @Nullable GraphFeed feed,
        PublishedSparsifier published,
        Revisions revisions,
        StatusFigures figures) {
    public MaintainConfig config() {
        return watch.config();
    }
}
