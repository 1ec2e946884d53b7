package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.graph.InputException;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphSelection;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.MaintainMethod;
import spectral.neo4j.config.RelationshipFilter;
import spectral.neo4j.config.RunConfig;
import spectral.neo4j.config.TypeWeights;
import spectral.neo4j.config.WriteConfig;
import spectral.operator.Similarity;

/**
 * A maintained sparsifier as its user defined it. Its files are named by the id, so that its name stays text. Format 4,
 * in {@link DataOutput}'s encodings, where "?" is a boolean followed by the value if true:
 *
 * <pre>
 * name, method, int n, n types, int n, n labels, ?weight property, ?double default weight, double epsilon,
 * long seed, long concurrency, boolean logProgress, boolean sudo, ?(output type, property, boolean replace),
 * boolean certify and boolean signed, which format 1 lacks,
 * the filter as FilterFormat draws it, aggregation and ?(members' end, similarity), which formats 1 and 2 lack,
 * boolean sparsify, int n, n readers, int n, n (type, double weight), which formats 1 to 3 lack
 * </pre>
 */
record Definition(UUID id, String name, MaintainConfig config) {

    void write(DataOutput out) throws IOException {
        out.writeUTF(name);
        out.writeUTF(config.method().spelling());
        StoredFile.writeNames(config.graph().selection().types(), out);
        StoredFile.writeNames(config.graph().selection().labels(), out);
        String property = config.graph().selection().weightProperty();
        out.writeBoolean(property != null);
        if (property != null) {
            out.writeUTF(property);
        }
        Double defaultWeight = config.graph().selection().defaultWeight();
        out.writeBoolean(defaultWeight != null);
        if (defaultWeight != null) {
            out.writeDouble(defaultWeight);
        }
        out.writeDouble(config.epsilon());
        out.writeLong(config.run().seed());
        out.writeLong(config.run().concurrency());
        out.writeBoolean(config.run().logProgress());
        out.writeBoolean(config.run().sudo());
        WriteConfig output = config.output();
        out.writeBoolean(output != null);
        if (output != null) {
            out.writeUTF(output.type());
            out.writeUTF(output.property());
            out.writeBoolean(output.replace());
        }
        out.writeBoolean(config.certify());
        out.writeBoolean(config.graph().signed());
        FilterFormat.write(config.graph().selection().filter(), out);
        out.writeUTF(config.graph().aggregation().name());
        CooccurrenceConfig cooccurrence = config.graph().cooccurrence();
        out.writeBoolean(cooccurrence != null);
        if (cooccurrence != null) {
            out.writeUTF(cooccurrence.members().name());
            out.writeUTF(cooccurrence.similarity().name());
        }
        out.writeBoolean(config.sparsify());
        StoredFile.writeNames(config.readers(), out);
        out.writeInt(config.graph().selection().typeWeights().byType().size());
        for (Map.Entry<String, Double> weight :
                config.graph().selection().typeWeights().byType().entrySet()) {
            out.writeUTF(weight.getKey());
            out.writeDouble(weight.getValue());
        }
    }

    static Definition read(UUID id, int version, DataInput in) throws IOException {
        String name = in.readUTF();
        String spelling = in.readUTF();
        MaintainMethod method = Stream.of(MaintainMethod.values())
                .filter(known -> known.spelling().equals(spelling))
                .findFirst()
                .orElseThrow(() -> new IOException("Its method is unknown to this release."));
        List<String> types = StoredFile.readNames(in);
        List<String> labels = StoredFile.readNames(in);
        String weightProperty = in.readBoolean() ? in.readUTF() : null;
        Double defaultWeight = in.readBoolean() ? in.readDouble() : null;
        double epsilon = in.readDouble();
        RunConfig run = new RunConfig(in.readLong(), in.readLong(), in.readBoolean(), in.readBoolean());
        WriteConfig output = readOutput(in);
        boolean certify = version == 1 || in.readBoolean();
        boolean signed = version > 1 && in.readBoolean();
        RelationshipFilter filter = version > 2 ? FilterFormat.read(in) : RelationshipFilter.NONE;
        Aggregation aggregation = version > 2 ? readConstant(Aggregation.class, in) : Aggregation.SUM;
        CooccurrenceConfig cooccurrence = version > 2 && in.readBoolean()
                ? new CooccurrenceConfig(
                        readConstant(CooccurrenceConfig.End.class, in), readConstant(Similarity.class, in))
                : null;
        boolean sparsify = version < 4 || in.readBoolean();
        List<String> readers = version < 4 ? List.of() : StoredFile.readNames(in);
        TypeWeights typeWeights = version < 4 ? TypeWeights.NONE : readTypeWeights(in);
        GraphConfig graph = GraphConfig.stored(
                new GraphSelection(types, labels, weightProperty, defaultWeight, filter, typeWeights),
                aggregation,
                cooccurrence,
                signed);
        MaintainConfig stored = new MaintainConfig(graph, run, method, epsilon, output, certify, sparsify, readers);
        try {
            // A file is held to the same rules as a call.
            return new Definition(
                    id, name, MaintainConfig.read(new ConfigReader(stored.describe(), MaintainConfig.KEYS)));
        } catch (InputException invalid) {
            throw new IOException(invalid.getMessage(), invalid);
        }
    }

    private static <E extends Enum<E>> E readConstant(Class<E> type, DataInput in) throws IOException {
        try {
            return Enum.valueOf(type, in.readUTF());
        } catch (IllegalArgumentException unknown) {
            throw new IOException("It has a setting that is unknown to this release.", unknown);
        }
    }

    private static @Nullable WriteConfig readOutput(DataInput in) throws IOException {
        return in.readBoolean() ? new WriteConfig(in.readUTF(), in.readUTF(), in.readBoolean()) : null;
    }

    private static TypeWeights readTypeWeights(DataInput in) throws IOException {
        SortedMap<String, Double> byType = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            byType.put(in.readUTF(), in.readDouble());
        }
        return new TypeWeights(byType);
    }
}
