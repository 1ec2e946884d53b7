/**
 * Keeps sparsifiers current. Uses {@code neo4j.config}, {@code neo4j.runtime}, {@code neo4j.store} and the algorithms.
 *
 * <p>The path of a commit, with each step's helpers beside it:
 *
 * <pre>
 * user's thread   CommitListener    hears the commit             Watch, Inputs
 *                 CommitReader      turns it into Changes        CommittedStore, PendingDeletes
 *                 ChangeQueue       holds them
 * worker          Worker            runs a round                 Requests, Status, StatusRow, OutOfStep
 *                 Pipeline          leads the changes through:
 *                   Mirror          filters by label             Tally, IdSet, StoreView, NodeNumbers
 *                   live.Follower   samples them
 *                   live.LiveGraph  matches degrees              Snapshot, for readers
 *                   WrittenGraph    writes the differences
 *                 Monitor           starts a measurement         Pins; Corrections, for a miss
 * its own thread  Pinned            measures one moment          PinnedGraph, PinnedSparsifier, Errands, Chunk
 * </pre>
 *
 * <p>Around that, MaintenanceExtension makes a Maintenance and an Environment for each database, and Storage keeps a
 * Definition and a checkpoint (CheckpointFormat, StoreStamp) for each sparsifier, as a StoredFile of its FileKind.
 */
package spectral.neo4j.maintain;
