package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.logging.Log;

/**
 * Who was in each community at its last write, since a deleted node takes its stored community with it. There is a file for each
 * property and graph, which has the number of communities, and then each one's id and a digest of its members.
 */
public record CommunityRecords(Path folder, DatabaseManagementService databases, String database, Log log) {
    /** Null if there is none. */
    public @Nullable Long2LongMap read(String subject) {
        StoredFile file = fileOf(subject);
        try {
            return !file.exists()
                    ? null
                    : file.read((version, in) -> {
                        Long2LongMap digests = new Long2LongOpenHashMap();
                        for (long left = in.readLong(); left > 0; left--) {
                            digests.put(in.readLong(), in.readLong());
                        }
                        return digests;
                    });
        } catch (IOException unreadable) {
            log.warn(
                    "%s cannot be read, so the next call misses the communities that lost deleted nodes: %s",
                    file.path(), unreadable);
            return null;
        }
    }

    /** For a write that is committed. */
    public synchronized void save(String subject, Long2LongMap digests) {
        StoredFile file = fileOf(subject);
        try {
            file.write(out -> {
                out.writeLong(digests.size());
                for (Long2LongMap.Entry community : digests.long2LongEntrySet()) {
                    out.writeLong(community.getLongKey());
                    out.writeLong(community.getLongValue());
                }
            });
        } catch (IOException refused) {
            log.warn(
                    "%s cannot be written, so the next call may misreport which communities have changed: %s",
                    file.path(), refused);
        }
    }

    /** For a write inside its caller's transaction, which may yet be rolled back. */
    public void saveOnCommit(KernelTransaction caller, String subject, Long2LongMap digests) {
        long sequenceNumber = caller.getTransactionSequenceNumber();
        AtomicBoolean listening = new AtomicBoolean(true);
        databases.registerTransactionEventListener(database, new TransactionEventListenerAdapter<Boolean>() {
            @Override
            public Boolean beforeCommit(TransactionData data, Transaction transaction, GraphDatabaseService unused) {
                boolean same = caller.getTransactionSequenceNumber() == sequenceNumber;
                boolean own = same
                        && ((InternalTransaction) transaction)
                                .kernelTransaction()
                                .equals(caller);
                if ((own || !same || !(caller.isOpen() || caller.isClosing())) && listening.getAndSet(false)) {
                    databases.unregisterTransactionEventListener(database, this);
                }
                return own;
            }

            @Override
            public void afterCommit(TransactionData data, Boolean own, GraphDatabaseService unused) {
                if (own) {
                    save(subject, digests);
                }
            }
        });
    }

    private StoredFile fileOf(String subject) {
        return new StoredFile(
                folder.resolve(UUID.nameUUIDFromBytes(subject.getBytes(StandardCharsets.UTF_8))
                        + FileKind.COMMUNITIES.suffix()),
                FileKind.COMMUNITIES);
    }
}
