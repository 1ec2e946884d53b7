package spectral.neo4j.call;

import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.graph.EdgeList;
import spectral.graph.Job;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphWriter;
import spectral.neo4j.store.PropertyWriter;

/** Delivers a call's result to the store, or to a GDS graph. */
public record CallOutput(Call call) {
    /** How many properties or relationships were written, and how long that took. */
    public record Written(long count, long millis) {
        public Written plus(Written other) {
            return new Written(count + other.count, millis + other.millis);
        }
    }

    /** Null stays null, which writes nothing. */
    public static @Nullable Value storable(@Nullable Object value) {
        return value == null ? null : Values.of(value);
    }

    /** An old result must not give way to one that is empty only because of a wrong label. */
    public void requireWritable(GraphSource source, long[] nodeIds, WriteConfig output) {
        call.nodes().requireAllStored(call.job(), nodeIds);

        if (output.replace()) {
            call.requireLabelsToAdmitAny(source);
        }
    }

    public Written write(
            WriteConfig output, GraphWriter.Content content, long[] nodeIds, GraphWriter.@Nullable Extra extra) {
        long[] ids = call.nodes().idsInStore(nodeIds);
        long[] count = {0};
        long millis = call.deliver(job -> count[0] = GraphWriter.write(
                job, call.context().kernel(), call.context().database()::beginTx, output, content, ids, extra));
        return new Written(count[0], millis);
    }

    /** Deletes all relationships of the output's type. */
    public void erase(WriteConfig output) {
        GraphWriter.Content empty =
                GraphWriter.Content.of(new EdgeList(call.job().arena()));
        write(new WriteConfig(output.type(), output.property(), true), empty, new long[0], null);
    }

    /** Adds a result to a GDS graph, which keeps it on the heap. Returns the milliseconds that it took. */
    public long mutate(long heapBytes, Consumer<Job> addition) {
        call.claimHeap(heapBytes, 0);
        return call.deliver(addition);
    }

    public Written write(String property, ToLongFunction<PropertyWriter> writing) {
        long[] count = {0};
        long millis = call.deliver(job -> count[0] = writing.applyAsLong(
                new PropertyWriter(job, call.context().kernel(), call.context().database()::beginTx, property)));
        return new Written(count[0], millis);
    }

    public Written writeToNodes(String property, PropertyWriter.NodeValue values) {
        return write(property, writer -> writer.toNodes(storedIds(), values));
    }

    public Written writeToNodesWhereChanged(String property, PropertyWriter.NodeValue values) {
        return write(property, writer -> writer.toNodesWhereChanged(storedIds(), values));
    }

    private long[] storedIds() {
        call.nodes().requireAllStored(call.job(), call.input().nodeIds());
        return call.nodes().idsInStore(call.input().nodeIds());
    }
}
