package spectral.linalg;

import spectral.graph.Job;

/** A Laplacian that can multiply a block. */
public interface BlockOperator {
    /** The blocks are two, of one width. It uses the job's threads, and gives the same bits on any number of them. */
    void multiply(Job job, Block x, Form form, Block y);
}
