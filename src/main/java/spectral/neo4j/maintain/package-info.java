/**
 * Keeps sparsifiers and graphs in memory current, with one {@link spectral.neo4j.maintain.Maintenance} for each database. Uses
 * {@code neo4j.config}, {@code neo4j.runtime}, {@code neo4j.store} and the algorithms.
 *
 * <p>This is the path of a commit. Each band is a thread, and only the last waits for a lock of the store.
 *
 * <pre>
 * the user's           commit --&gt; CommitListener --&gt; CommitReader --&gt; ChangeQueue
 *                                                                     |        |
 *                                                'resistance'  +------+        | 'sketch', 'bundle'
 * -------------------------------------------------------------|---------------|--------------------
 * spectral-graph                                               v               |
 * (GraphRounds)        ChangingGraph &lt;-- HeldGraph &lt;-- StoreInput, Mirror      |
 *                            |                                                 |
 *                            v                                                 |
 *                        GraphFeed --&gt; snapshots, for calls (SnapshotSource)   |
 * ---------------------------|-------------------------------------------------|--------------------
 * spectral-maintain          v                                                 v
 * (SparsifierRounds)   FollowedSnapshots                   FollowedStore (StoreInput, Mirror)
 *                            |                                                 |
 *                            +----------------&gt; Follower &lt;---------------------+
 *                                                  |
 *                                                  v
 *                                       Pipeline, with its MatchedSample
 *                                          |                    |
 *                                          v                    v
 *                            PublishedSparsifier, for calls   WrittenGraph --&gt; the output type
 * </pre>
 *
 * <p>With {@code sparsify: false} the last band is absent. Its worker also starts three short-lived threads: a follower's
 * {@code spectral-embed} or {@code spectral-decode}, and the {@code spectral-measure} of its {@code Monitor}, which checks ε.
 * {@code files} keeps what must outlive a restart.
 */
package spectral.neo4j.maintain;
