package spectral.neo4j.maintain.follow;

import java.io.DataOutput;
import java.io.IOException;
import spectral.api.Internal;
import spectral.live.Effort;

/** What a checkpoint is made of, once its worker has halted. */
@Internal
public interface Checkpointed {
    /** Takes in the last commits, and returns whether the state can then be saved. */
    boolean prepareCheckpoint();

    void write(Effort effort, DataOutput out) throws IOException;
}
