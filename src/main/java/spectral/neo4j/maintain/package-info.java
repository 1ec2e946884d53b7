/**
 * Keeps sparsifiers and graphs in memory current, with one {@link spectral.neo4j.maintain.Maintenance} for each database. Uses
 * {@code neo4j.config}, {@code neo4j.runtime}, {@code neo4j.store} and the algorithms. Three rules keep it from hurting its database.
 *
 * <ol>
 *   <li>A user's thread does bounded work, and waits for nothing of ours. If a commit cannot be recorded, its graphs are rebuilt.
 *   <li>A client that is not computing holds nothing that another needs. Its heap and its snapshot can be taken back.
 *   <li>Cost follows the graph as it is, and not its past, its number of types or its parallel relationships.
 * </ol>
 *
 * <p>This is the path of a commit. Each band is a thread, and only the last takes locks in the store.
 *
 * <pre>
 * the user's         CommitListener --&gt; CommitReader --&gt; one CommitRecord --&gt; each graph's ChangeQueue
 *                                                                               |        |
 *                                                          'resistance'  +------+        | 'sketch', 'bundle'
 * -----------------------------------------------------------------------|---------------|-------------------
 * spectral-graph                                                         v               |
 * (GraphLoop)        GraphFeed &lt;-- ChangingGraph &lt;-- StoreInput (Mirror, NodeNumbers)    |
 *                     |     +--&gt; snapshots, for calls (Freshness, SnapshotSource)        |
 * --------------------|------------------------------------------------------------------|-------------------
 * spectral-maintain   v                                                                  v
 * (SparsifierLoop)   FollowedSnapshots (two snapshots' difference)        FollowedStore (StoreInput)
 *                     |                                                                  |
 *                     +--------------------------&gt; Follower &lt;----------------------------+
 *                                                     |
 *                                                     v
 *               PublishedSparsifier, for calls &lt;-- MatchedSample --&gt; WrittenGraph --&gt; the output type
 * </pre>
 *
 * <p>With {@code sparsify: false} the last band is absent. A {@code Supervisor} runs each loop, and a {@code MaintainedGraph} holds what
 * outlives their builds, such as the {@code Status}. The loops know Neo4j only as a {@code Host} and a {@code Store}. The last band also starts
 * short-lived threads: a follower's {@code spectral-embed} or {@code spectral-decode}, and the {@code spectral-measure} of its {@code Monitor}.
 * {@code Storage} keeps what must outlive a restart.
 */
package spectral.neo4j.maintain;
