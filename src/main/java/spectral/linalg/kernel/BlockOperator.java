package spectral.linalg.kernel;

import spectral.api.Internal;
import spectral.graph.Job;

/** A Laplacian that can multiply a block. */
@Internal
public interface BlockOperator {
    /** The blocks are two, of one width. It uses the job's threads, and gives the same bits on any number of them. */
    void multiply(Job job, Block x, Form form, Block y);
}
