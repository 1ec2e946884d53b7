package spectral.neo4j.maintain;

import java.io.DataOutput;
import java.io.IOException;
import spectral.live.SamplingEffort;

/** What a checkpoint is made of, once its worker has halted. */
interface Checkpointed {
    /** Takes in the last commits, and returns whether the state can then be saved. */
    boolean prepareCheckpoint();

    void write(SamplingEffort effort, DataOutput out) throws IOException;
}
