package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.testing.Queries.map;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.neo4j.driver.exceptions.TransientException;
import spectral.testing.BoltQueries;

/**
 * A seeded writer that knows what it has committed, even when the server dies under it: each transaction also stores its
 * number. It owns the relationships [:G {owner, k}] that it makes, so others cannot change them.
 */
final class LedgerWriter {
    private static final int SLOTS = 600;
    private static final int CHANGES_PER_COMMIT = 12;
    private static final String COMMIT = """
            MERGE (ledger:Ledger {owner: $owner}) SET ledger.commits = $commits
            WITH ledger UNWIND $changes AS change
            MATCH (a:N {i: change.a})
            OPTIONAL MATCH (a)-[r:G {owner: $owner, k: change.k}]->()
            MATCH (b:N {i: change.b})
            FOREACH (_ IN CASE WHEN r IS NULL THEN [1] END | CREATE (a)-[:G {owner: $owner, k: change.k, w: change.w}]->(b))
            FOREACH (_ IN CASE WHEN change.w > 0 THEN [1] END | SET r.w = change.w)
            FOREACH (_ IN CASE WHEN change.w = 0 THEN [1] END | DELETE r)""";

    private final long owner;
    private final int nodes;
    private final Random random;
    private final Map<Long, Change> committed = new HashMap<>();
    private Map<Long, Change> inDoubt = Map.of();
    private volatile long commits;

    /** A weight of 0 deletes. */
    private record Change(long k, long a, long b, double w) {
        Map<String, Object> row() {
            return map("k", k, "a", a, "b", b, "w", w);
        }
    }

    LedgerWriter(long owner, int nodes, long seed) {
        this.owner = owner;
        this.nodes = nodes;
        random = new Random(seed);
    }

    long commits() {
        return commits;
    }

    /** Returns only by an exception, other than a deadlock. */
    void write(BoltQueries db) {
        while (true) {
            inDoubt = nextChanges();
            try {
                db.run(
                        COMMIT,
                        "owner",
                        owner,
                        "commits",
                        commits + 1,
                        "changes",
                        inDoubt.values().stream().map(Change::row).toList());
                acknowledge();
            } catch (TransientException failure) {
                if (!failure.code().endsWith("DeadlockDetected")) {
                    throw failure;
                }
            }
        }
    }

    /** Every acknowledged commit is there, and the last one is there whole or not at all. */
    void assertWhole(BoltQueries db) {
        long stored =
                db.number("OPTIONAL MATCH (l:Ledger {owner: $owner}) RETURN coalesce(l.commits, 0)", "owner", owner);
        assertThat(stored).isBetween(commits, commits + 1);
        if (stored > commits) {
            acknowledge();
        }
        assertThat(db.rows(
                        "MATCH (a)-[r:G {owner: $owner}]->(b) RETURN r.k AS k, a.i AS a, b.i AS b, r.w AS w",
                        "owner",
                        owner))
                .containsExactlyInAnyOrderElementsOf(
                        committed.values().stream().map(Change::row).toList());
    }

    private Map<Long, Change> nextChanges() {
        Map<Long, Change> changes = new HashMap<>();
        while (changes.size() < CHANGES_PER_COMMIT) {
            long k = random.nextInt(SLOTS);
            Change old = committed.get(k);
            double weight = random.nextDouble(0.1, 2);
            changes.put(
                    k,
                    old == null
                            ? new Change(k, random.nextInt(nodes), random.nextInt(nodes), weight)
                            : new Change(k, old.a, old.b, random.nextBoolean() ? 0 : weight));
        }
        return changes;
    }

    private void acknowledge() {
        committed.putAll(inDoubt);
        committed.values().removeIf(change -> change.w == 0);
        commits++;
    }
}
