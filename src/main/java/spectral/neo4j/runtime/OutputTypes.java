package spectral.neo4j.runtime;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import spectral.graph.InputException;

/** The relationship types that are being written, so that two writers never mix their results in one. */
public final class OutputTypes {
    private record Key(String database, String type) {}

    private final Map<Key, String> writers = new ConcurrentHashMap<>();

    /** Gives a type back. */
    public interface Lease extends AutoCloseable {
        @Override
        void close();
    }

    /** {@code writer} says who is writing, for the error that the next one gets. */
    public Lease lease(String database, String type, String writer) {
        Key key = new Key(database, type);
        String other = writers.putIfAbsent(key, writer);
        if (other != null) {
            throw new InputException("The relationship type `" + type + "` is being written by " + other
                    + ". Choose another `writeRelationshipType`, or wait until that has ended.");
        }
        return () -> writers.remove(key, writer);
    }

    public boolean isBeingWritten(String database, String type) {
        return writers.containsKey(new Key(database, type));
    }
}
