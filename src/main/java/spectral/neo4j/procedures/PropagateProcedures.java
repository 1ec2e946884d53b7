package spectral.neo4j.procedures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.api.Internal;
import spectral.graph.InputException;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.MutateConfig;
import spectral.neo4j.config.Needs;
import spectral.neo4j.store.KnownLabels;
import spectral.neo4j.store.ProjectedNodes;
import spectral.ranking.Propagation;

/** {@code spectral.propagate.*}. */
@Internal
public final class PropagateProcedures extends ProcedureContext {
    private static final Needs NEEDS = Needs.of(Needs.Ability.POSITIVE_WEIGHTS).preferringFull();
    private static final List<String> KEYS = List.of("seedProperty", "dampingFactor", "balanced");
    private static final String CONFIDENCE = "confidenceProperty";

    /** A node's label, and its share of all labels' scores. Both are null in a component with no known node, and the second also far from any. */
    public record LabelRow(
            @Nullable Node node,
            long nodeId,
            @Nullable Object label,
            @Nullable Double confidence) {}

    /** How many labels there are, and how many nodes had one, got one and got none. */
    public static class Stats extends Summary {
        public final long labelCount;
        public final long nodesKnown;
        public final long nodesLabelled;
        public final long nodesLeftOut;

        Stats(Facts facts, Labelled found) {
            super(facts);
            labelCount = found.known.values().size();
            nodesKnown = Arrays.stream(found.known.numbers())
                    .filter(label -> label != Propagation.NONE)
                    .count();
            nodesLeftOut = Arrays.stream(found.spread.labels())
                    .filter(label -> label == Propagation.NONE)
                    .count();
            nodesLabelled = found.spread.labels().length - nodesKnown - nodesLeftOut;
        }
    }

    /** The same, after writing. */
    public static final class Written extends Stats {
        public final long writeMillis;
        public final long propertiesWritten;

        Written(Facts facts, Labelled found, List<Analysis.Written> written) {
            super(facts, found);
            writeMillis = written.stream().mapToLong(Analysis.Written::millis).sum();
            propertiesWritten =
                    written.stream().mapToLong(Analysis.Written::properties).sum();
        }
    }

    /** The same, after adding to a GDS graph. */
    public static final class Mutated extends Stats {
        public final long mutateMillis;
        public final long nodePropertiesWritten;

        Mutated(Facts facts, Labelled found, Analysis.Written added) {
            super(facts, found);
            mutateMillis = added.millis();
            nodePropertiesWritten = added.properties();
        }
    }

    private record Labelled(KnownLabels known, Propagation spread) {
        @Nullable
        Value label(int node) {
            return spread.labels()[node] == Propagation.NONE
                    ? null
                    : known.values().get(spread.labels()[node]);
        }

        @Nullable
        Double confidence(int node) {
            return Double.isNaN(spread.confidences()[node]) ? null : spread.confidences()[node];
        }
    }

    private record Task(String seedProperty, double damping, boolean balanced) {
        static Task read(AnalysisConfig config) {
            return new Task(
                    config.requiredName("seedProperty", "the node property that holds the known labels"),
                    config.dampingFactor(0.95),
                    config.reader().flag("balanced", true));
        }

        Labelled run(Analysis analysis) {
            KnownLabels known = analysis.labels(seedProperty);
            analysis.claimHeap(0, Propagation.HEAP_BYTES_PER_NODE_AND_THREAD);
            return new Labelled(
                    known,
                    analysis.call()
                            .compute(job ->
                                    Propagation.of(job, analysis.operator(), known.numbers(), damping, balanced)));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.propagate.stream", mode = Mode.READ)
    @Description("Spreads the labels that some nodes have to all others, and returns each node's with a confidence.")
    public Stream<LabelRow> stream(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, NEEDS, KEYS);
        Task task = Task.read(config);
        try (Analysis analysis = new Analysis(this, "spectral.propagate.stream", config)) {
            Labelled found = task.run(analysis);
            return analysis.rowPerNode(node -> {
                Value label = found.label((int) node);
                return new LabelRow(
                        analysis.node(node),
                        analysis.nodeId(node),
                        label == null ? null : label.asObject(),
                        found.confidence((int) node));
            });
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.propagate.stats", mode = Mode.READ)
    @Description("Spreads the labels that some nodes have, and returns how many nodes get one.")
    public Stream<Stats> stats(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, NEEDS, KEYS);
        Task task = Task.read(config);
        try (Analysis analysis = new Analysis(this, "spectral.propagate.stats", config)) {
            Labelled found = task.run(analysis);
            return Stream.of(new Stats(analysis.facts(), found));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.propagate.write", mode = Mode.WRITE)
    @Description("Spreads the labels that some nodes have to all others, and writes each node's as a property.")
    public Stream<Written> write(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, NEEDS, KEYS, AnalysisConfig.WRITE_PROPERTY, CONFIDENCE);
        Task task = Task.read(config);
        String property = config.writeProperty(task.seedProperty);
        String confidence = config.reader().name(CONFIDENCE);
        if (property.equals(confidence) || task.seedProperty.equals(confidence)) {
            throw new InputException(
                    "`confidenceProperty` is '" + confidence + "', which holds labels. Choose another property.");
        }
        try (Analysis analysis = new Analysis(this, "spectral.propagate.write", config)) {
            Labelled found = task.run(analysis);
            Summary.Facts facts = analysis.facts();
            List<Analysis.Written> written = new ArrayList<>(List.of(analysis.writeToNodes(property, found::label)));
            if (confidence != null) {
                written.add(analysis.writeToNodes(
                        confidence,
                        node -> found.confidence(node) == null
                                ? null
                                : Values.doubleValue(found.spread.confidences()[node])));
            }
            return Stream.of(new Written(facts, found, written));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.propagate.mutate", mode = Mode.READ)
    @Description(
            "Spreads the integer labels that some nodes of a GDS graph have, and adds each node's to it as a property.")
    public Stream<Mutated> mutate(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, NEEDS, KEYS, MutateConfig.PROPERTY);
        Task task = Task.read(config);
        NodeMutation output = NodeMutation.read(this, config);
        try (Analysis analysis = new Analysis(this, "spectral.propagate.mutate", config)) {
            Labelled found = task.run(analysis);
            long[] labels = IntStream.range(0, analysis.nodeCount())
                    .mapToLong(node -> found.label(node) instanceof IntegralValue label
                            ? label.longValue()
                            : ProjectedNodes.NO_INTEGER)
                    .toArray();
            return Stream.of(
                    new Mutated(analysis.facts(), found, output.addLabels(analysis, task.seedProperty, labels)));
        }
    }
}
