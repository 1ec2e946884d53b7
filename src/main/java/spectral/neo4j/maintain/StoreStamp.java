package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.storageengine.api.StoreId;
import org.neo4j.storageengine.api.StoreIdProvider;
import org.neo4j.storageengine.api.TransactionId;
import org.neo4j.storageengine.api.TransactionIdStore;

/** Which store, and which transaction came last. A checkpoint is good only for an equal stamp. */
record StoreStamp(long storeCreated, long storeRandom, long transactionId, int checksum, long commitTime) {

    public static StoreStamp of(GraphDatabaseAPI database) {
        StoreId store = database.getDependencyResolver()
                .resolveDependency(StoreIdProvider.class)
                .getStoreId();
        TransactionId last = database.getDependencyResolver()
                .resolveDependency(TransactionIdStore.class)
                .getLastCommittedTransaction();
        return new StoreStamp(
                store.getCreationTime(), store.getRandom(), last.id(), last.checksum(), last.commitTimestamp());
    }

    static StoreStamp read(DataInput in) throws IOException {
        return new StoreStamp(in.readLong(), in.readLong(), in.readLong(), in.readInt(), in.readLong());
    }

    void write(DataOutput out) throws IOException {
        out.writeLong(storeCreated);
        out.writeLong(storeRandom);
        out.writeLong(transactionId);
        out.writeInt(checksum);
        out.writeLong(commitTime);
    }
}
