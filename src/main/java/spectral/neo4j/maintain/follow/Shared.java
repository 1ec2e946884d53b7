package spectral.neo4j.maintain.follow;

import spectral.api.Internal;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.maintain.commits.Watch;

/** What one maintained sparsifier keeps from one build to the next. */
@Internal
public record Shared(
        Environment environment, Watch watch, PublishedSparsifier published, Revisions revisions, Counts counts) {
    public MaintainConfig config() {
        return watch.config();
    }
}
