package spectral.neo4j;

import static spectral.neo4j.TestDatabase.waitUntil;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.DeadlockDetectedException;
import spectral.testing.Threads;

/**
 * Four seeded threads that create, delete and reweight relationships of type G until they are closed. Each has its own
 * share of the relationships, and all share the nodes. Any failure but a deadlock is thrown by {@link #close}.
 */
final class Writers implements AutoCloseable {
    private static final int THREADS = 4;
    private static final int MOST_CHANGES = 6;

    private final Database db;
    private final String[] nodes;
    private final double labelProbability;
    private final AtomicLong commits = new AtomicLong();
    private final List<CompletableFuture<Void>> threads;
    private volatile boolean closed;

    /** {@code labelProbability} is the share of transactions that also give or take a node's label N. */
    Writers(Database db, String[] nodes, double labelProbability, long seed) {
        this.db = db;
        this.nodes = nodes;
        this.labelProbability = labelProbability;
        List<String> all;
        try (Transaction transaction = db.embedded().beginTx()) {
            all = new ArrayList<>(transaction.findRelationships(Database.G).stream()
                    .map(Relationship::getElementId)
                    .toList());
        }
        Collections.shuffle(all, new Random(seed));
        threads = IntStream.range(0, THREADS)
                .mapToObj(i -> {
                    List<String> own =
                            new ArrayList<>(all.subList(all.size() * i / THREADS, all.size() * (i + 1) / THREADS));
                    Random random = new Random(seed * THREADS + i);
                    return Threads.run(() -> write(own, random));
                })
                .toList();
    }

    static void churn(Database db, String[] nodes, int commits, long seed) {
        try (Writers writers = new Writers(db, nodes, 0, seed)) {
            writers.awaitCommits(commits);
        }
    }

    /** Returns after so many further commits. */
    void awaitCommits(int more) {
        long goal = commits.get() + more;
        waitUntil(() -> commits.get() >= goal || threads.stream().anyMatch(CompletableFuture::isDone));
    }

    private void write(List<String> own, Random random) {
        while (!closed) {
            List<String> taken = new ArrayList<>();
            for (int i = random.nextInt(MOST_CHANGES); i >= 0; i--) {
                Collections.swap(own, random.nextInt(own.size()), own.size() - 1);
                taken.add(own.remove(own.size() - 1));
            }
            try {
                own.addAll(commit(taken, own.size() > 4 * MOST_CHANGES, random));
                commits.incrementAndGet();
            } catch (RuntimeException e) {
                if (!isDeadlock(e)) {
                    throw e;
                }
                own.addAll(taken);
            }
        }
    }

    /** Returns the relationships that stand in place of those taken. */
    private List<String> commit(List<String> taken, boolean mayDelete, Random random) {
        List<String> left = new ArrayList<>(taken);
        try (Transaction transaction = db.embedded().beginTx()) {
            for (String id : taken) {
                Relationship relationship = transaction.getRelationshipByElementId(id);
                double weight = (Double) relationship.getProperty("w") * Math.pow(2, random.nextDouble(-2, 2));
                int kind = random.nextInt(3);
                if (kind == 0 && mayDelete) {
                    relationship.delete();
                    left.remove(id);
                } else if (kind == 1) {
                    relationship.setProperty("w", weight);
                } else {
                    Relationship created =
                            relationship.getStartNode().createRelationshipTo(any(transaction, random), Database.G);
                    created.setProperty("w", weight);
                    left.add(created.getElementId());
                }
            }
            if (random.nextDouble() < labelProbability) {
                Node node = any(transaction, random);
                if (random.nextInt(3) == 0) {
                    node.removeLabel(Database.N);
                } else {
                    node.addLabel(Database.N);
                }
            }
            transaction.commit();
        }
        return left;
    }

    private Node any(Transaction transaction, Random random) {
        return transaction.getNodeByElementId(nodes[random.nextInt(nodes.length)]);
    }

    private static boolean isDeadlock(Throwable thrown) {
        return thrown != null && (thrown instanceof DeadlockDetectedException || isDeadlock(thrown.getCause()));
    }

    @Override
    public void close() {
        closed = true;
        CompletableFuture.allOf(threads.toArray(CompletableFuture[]::new)).join();
    }
}
